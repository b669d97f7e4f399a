import { VARIABLE_KINDS, type Model, type VariableKind } from '../model/model.js';
import { decodeClassification, type ConstraintType, type ObjectiveType } from './classification.js';
import { degreeOfGroups } from '../model/degree.js';

/** What decoding shows of a problem. The types may differ from what its classification claims. */
export interface Properties {
  readonly n: number;
  readonly m: number;
  readonly objective: ObjectiveType;
  readonly constraints: ConstraintType;
  readonly variables: VariableKind | 'mixed';
  /** Whether any variable has a finite bound or is fixed. */
  readonly bounds: boolean;
  /** Whether there is nothing to minimise: the objective is absent or constant. */
  readonly feasibility: boolean;
  /** Whether any variable is integer or binary. */
  readonly integer: boolean;
}

export function propertiesOf(model: Model): Properties {
  const stated = decodeClassification(model.origin.classification);
  const objective = objectiveType(model, stated?.objective);
  const kinds = VARIABLE_KINDS.filter((_, kind) => model.variables.kind.includes(kind));
  return {
    n: model.variables.count,
    m: model.constraints.count,
    objective,
    constraints: constraintType(model, stated?.constraints),
    variables: kinds.length > 1 ? 'mixed' : (kinds[0] ?? 'real'),
    bounds: boundType(model) !== 'unconstrained',
    feasibility: objective === 'none' || objective === 'constant',
    integer: kinds.some((kind) => kind !== 'real'),
  };
}

/** A sum of squares can be written in too many ways to recognise, so for that the file's word is taken. */
function objectiveType(model: Model, stated?: ObjectiveType): ObjectiveType {
  const { groups, quadratic } = model.objective;
  if (groups.length === 0 && quadratic.values.length === 0) return 'none';
  const degree = Math.max(degreeOfGroups(model, groups), quadratic.values.some((value) => value !== 0) ? 2 : 0);
  if (degree === 0) return 'constant';
  if (degree === 1) return 'linear';
  if (stated === 'least-squares') return stated;
  return degree === 2 ? 'quadratic' : 'other';
}

function constraintType(model: Model, stated?: ConstraintType): ConstraintType {
  if (model.constraints.count === 0) return boundType(model);
  const degree = degreeOfGroups(model, model.constraints.groups);
  if (degree <= 1) return stated === 'network' ? stated : 'linear';
  return degree === 2 ? 'quadratic' : 'other';
}

function boundType({ variables: { lower, upper } }: Model): ConstraintType {
  const isBounded = (i: number): boolean => lower[i] > -Infinity || upper[i] < Infinity;
  if (lower.some((bound, i) => isBounded(i) && bound !== upper[i])) return 'bounds';
  return lower.some((_, i) => isBounded(i)) ? 'fixed' : 'unconstrained';
}
