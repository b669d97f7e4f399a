import type {
  Action,
  Bounds,
  CommonMember,
  DataList,
  Declarator,
  Expression,
  ImplicitRule,
  Name,
  Statement,
  TypeName,
  Unit,
} from '../../../grammar/fortran/index.js';
import type { Reporter } from '../../../grammar/sif/tree.js';
import { Mistake } from '../mistake.js';
import { implicitType } from '../typing.js';

/** What a routine's specification statements say, gathered by name, and the statements that remain. */
export class Declarations {
  readonly types = new Map<string, TypeName>();
  readonly dimensions = new Map<string, readonly Bounds[]>();
  readonly parameters: { readonly name: Name; readonly value: Expression }[] = [];
  readonly commons = new Map<string, CommonMember[]>();
  readonly data: DataList[] = [];
  readonly externals = new Set<string>();
  readonly intrinsics = new Set<string>();
  readonly actions: Statement<Action>[] = [];
  hasSave = false;
  private readonly implicitRules: ImplicitRule[] = [];
  private isImplicitNone = false;

  constructor(
    { header, statements }: Unit,
    private readonly report: Reporter,
  ) {
    if (header.type) this.types.set(header.name, header.type);
    for (const statement of statements) this.read(statement);
  }

  typeOf(name: Name): TypeName {
    const [initial] = name.name;
    const type =
      this.types.get(name.name) ?? this.implicitRules.find(({ from, to }) => from <= initial && initial <= to)?.type;
    if (type || !this.isImplicitNone) return type ?? implicitType(name.name);
    const unknown = { name: name.name, known: this.types.keys() };
    throw new Mistake('undefined-name', `${name.name} is not declared, and IMPLICIT NONE is in force`, name, unknown);
  }

  private read(statement: Statement): void {
    switch (statement.kind) {
      case 'declare':
        for (const declarator of statement.declarators) this.declare(declarator, statement.type);
        break;
      case 'implicit':
        this.isImplicitNone ||= !statement.rules.length;
        this.implicitRules.push(...statement.rules);
        break;
      case 'parameter':
        this.parameters.push(...statement.definitions);
        break;
      case 'common':
        for (const member of statement.members) this.share(member);
        break;
      case 'data':
        this.data.push(...statement.lists);
        break;
      case 'external':
        for (const { name } of statement.names) this.externals.add(name);
        break;
      case 'intrinsic':
        for (const { name } of statement.names) this.intrinsics.add(name);
        break;
      case 'save':
        this.hasSave = true;
        break;
      default:
        this.actions.push(statement);
    }
  }

  private declare(declarator: Declarator, type?: TypeName): void {
    const { name, dimensions } = declarator;
    if ((type && this.types.has(name)) || (dimensions && this.dimensions.has(name))) {
      return this.report.error('duplicate-name', `${name} is declared twice`, declarator);
    }
    if (type) this.types.set(name, type);
    if (dimensions) this.dimensions.set(name, dimensions);
  }

  private share(member: CommonMember): void {
    this.declare(member);
    if (!this.commons.get(member.block)?.push(member)) this.commons.set(member.block, [member]);
  }
}
