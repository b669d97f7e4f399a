/**
 * A SIF file's data part as a script that every language can print. It keeps the file's parameters and loops.
 *
 * What each card means is decided here, once. A card becomes a row of a table, such as "this group has this coefficient
 * for this variable", and all that a runtime does is number the names and sort the rows into vectors and matrices.
 */

/** Where a row's first field is a name, `s.default` stands for every name that no row has. */
export type Table =
  | 'variables' // name
  | 'variable_kinds' // variable, index into VARIABLE_KINDS
  | 'variable_scales' // variable, scale
  | 'groups' // name, kind; the first row of a name counts
  | 'group_scales' // group, scale
  | 'linear' // group, variable, coefficient
  | 'combinations' // group, earlier group, factor
  | 'constants' // group, constant
  | 'ranges' // group, range
  | 'bounds' // variable, lower, upper; either may be `s.unchanged`
  | 'start' // variable or else group, value
  | 'multipliers' // group, value
  | 'quadratic' // variable, variable, coefficient
  | 'elements' // name, type; the first row of a name counts
  | 'element_variables' // element, formal name, variable
  | 'element_parameters' // element, formal name, value
  | 'group_types' // group, type
  | 'group_parameters' // group, formal name, value
  | 'uses' // group, element, weight
  | 'objective_bounds'; // 'lower' or 'upper', value

export type Expression =
  | { readonly kind: 'integer' | 'real'; readonly value: number }
  | { readonly kind: 'local'; readonly name: string }
  /** Something that the runtime provides, by its name there. */
  | { readonly kind: 'provided'; readonly name: 's' | 's.default' | 's.unchanged' }
  /** A string: the stem, and then the indices with commas between them. */
  | { readonly kind: 'name'; readonly stem: string; readonly indices: readonly Expression[] }
  /** A real parameter that is found by its name as the script runs. */
  | { readonly kind: 'entry'; readonly name: Expression }
  | { readonly kind: 'binary'; readonly operator: string; readonly args: readonly Expression[] }
  | { readonly kind: 'call'; readonly name: Helper; readonly args: readonly Expression[] };

/** The functions that each runtime has for scripts. */
export const HELPERS = ['parameter', 'span', 'divide', 'quotient', 'truncated', 'as_real', 'apply', 'known'] as const;
export type Helper = (typeof HELPERS)[number];

export type Command =
  | { readonly kind: 'comment'; readonly text: string }
  | { readonly kind: 'section'; readonly title: string }
  | { readonly kind: 'assign'; readonly name: string; readonly value: Expression }
  | { readonly kind: 'store'; readonly name: Expression; readonly value: Expression }
  | { readonly kind: 'row'; readonly table: Table; readonly fields: readonly Expression[] }
  | { readonly kind: 'loop'; readonly index: string; readonly span: Expression; readonly body: readonly Command[] };

export const integer = (value: number): Expression => ({ kind: 'integer', value });
export const real = (value: number): Expression => ({ kind: 'real', value });
export const text = (stem: string): Expression => ({ kind: 'name', stem, indices: [] });
export const call = (name: Helper, ...args: Expression[]): Expression => ({ kind: 'call', name, args });
export const row = (table: Table, ...fields: Expression[]): Command => ({ kind: 'row', table, fields });

export const TABLES: Expression = { kind: 'provided', name: 's' };
export const DEFAULT: Expression = { kind: 'provided', name: 's.default' };
export const UNCHANGED: Expression = { kind: 'provided', name: 's.unchanged' };
