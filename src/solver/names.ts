// Apart from the solvers themselves, so that the command's help can list them without loading any.

export const BUILT_IN_SOLVERS = ['ipopt', 'highs', 'nlopt', 'levenberg-marquardt'] as const;

export type BuiltInName = (typeof BUILT_IN_SOLVERS)[number];

export function isBuiltIn(name: string): name is BuiltInName {
  return BUILT_IN_SOLVERS.some((known) => known === name);
}
