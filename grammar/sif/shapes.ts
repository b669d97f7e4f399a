import type { DataSectionName } from './tree.js';

export const SECTION_KEYWORDS: Readonly<Record<string, DataSectionName>> = {
  GROUPS: 'GROUPS',
  ROWS: 'GROUPS',
  CONSTRAINTS: 'GROUPS',
  VARIABLES: 'VARIABLES',
  COLUMNS: 'VARIABLES',
  CONSTANTS: 'CONSTANTS',
  RHS: 'CONSTANTS',
  "RHS'": 'CONSTANTS',
  RANGES: 'RANGES',
  BOUNDS: 'BOUNDS',
  'START POINT': 'START POINT',
  QUADRATIC: 'QUADRATIC',
  HESSIAN: 'QUADRATIC',
  QUADS: 'QUADRATIC',
  QUADOBJ: 'QUADRATIC',
  QSECTION: 'QUADRATIC',
  QMATRIX: 'QUADRATIC',
  'ELEMENT TYPE': 'ELEMENT TYPE',
  'ELEMENT TYPES': 'ELEMENT TYPE',
  'ELEMENT USES': 'ELEMENT USES',
  'GROUP TYPE': 'GROUP TYPE',
  'GROUP USES': 'GROUP USES',
  'OBJECT BOUND': 'OBJECT BOUND',
  'OBJECT BOUNDS': 'OBJECT BOUND',
};

export const PART_SECTIONS = ['TEMPORARIES', 'GLOBALS', 'INDIVIDUALS'] as const;
export type PartSectionName = (typeof PART_SECTIONS)[number];
export type SectionName = DataSectionName | PartSectionName;

/** Fields 2, 3 and 5 hold names, 4 and 6 numbers, and 7 an expression. */
export type FieldNumber = 2 | 3 | 4 | 5 | 6 | 7;

/** The fields that a card fills, in order. */
export type Form = readonly FieldNumber[];

/** The fields that cards with one code may have. */
export interface Shape {
  /** Each usual set of fields. These place the words of a card that has no columns. */
  readonly forms: readonly Form[];
  readonly allowed: ReadonlySet<FieldNumber>;
  /** The names that every form has. A blank number is 0. */
  readonly required: readonly FieldNumber[];
}

/** Codes, and their forms: '234 23456' is fields 2 to 4, or fields 2 to 6. The blank code is written _. */
type Forms = Readonly<Record<string, string>>;

const ANYWHERE_IN_DATA: Forms = {
  'IE RE AE': '24',
  'IR RI AI I= R= A= DI': '23',
  'IA IS IM ID RA RS RM RD RF AA AS AM AD AF': '234',
  'I+ I- I* I/ R+ R- R* R/ R( A+ A- A* A/ A( DO': '235',
};

const ENTRIES_OF_A_SET = '234 23456 34 3456';
/** Some files repeat a group's kind in the code of a card that names it. */
const LISTED = '_ X XN XE XL XG';
const FROM_A_PARAMETER = 'Z ZN ZE ZL ZG';
const GROUP_VALUES: Forms = { [LISTED]: ENTRIES_OF_A_SET, [FROM_A_PARAMETER]: '235 35' };
const PARAMETER_VALUES: Forms = { 'P XP': '234 23456', ZP: '235' };
const ASSIGNMENTS: Forms = { A: '27', 'I E': '237', 'A+ I+ E+': '7' };

const FORMS: Readonly<Record<SectionName, Forms>> = {
  NAME: {},
  GROUPS: { 'N E L G XN XE XL XG': '2 234 23456', 'ZN ZE ZL ZG': '2 235', 'DN DE DL DG': '234 23456' },
  VARIABLES: { [LISTED]: '2 23 234 23456', [FROM_A_PARAMETER]: '2 23 235' },
  CONSTANTS: GROUP_VALUES,
  RANGES: GROUP_VALUES,
  BOUNDS: { 'LO UP FX XL XU XX LI UI': '234 34', 'FR MI PL XR XM XP BV': '23 3 234', 'ZL ZU ZX': '235 35' },
  'START POINT': { '_ V M X XV XM': ENTRIES_OF_A_SET, 'Z ZV ZM': '235 35' },
  QUADRATIC: { '_ X': '234 23456', Z: '235' },
  'ELEMENT TYPE': { 'EV IV EP': '2 23 235' },
  'ELEMENT USES': { 'T XT': '23', 'V XV ZV': '235', ...PARAMETER_VALUES },
  'GROUP TYPE': { GV: '23', GP: '23 235' },
  'GROUP USES': { '_ T XT': '23', 'E XE': '23 234 235 2345 2356 23456', ZE: '235', ...PARAMETER_VALUES },
  'OBJECT BOUND': { 'LO UP XL XU': '24 4', 'ZL ZU': '25 5' },
  TEMPORARIES: { 'R I L M F': '2' },
  GLOBALS: ASSIGNMENTS,
  INDIVIDUALS: { ...ASSIGNMENTS, T: '2', R: '234 23456', 'F F+ G+ H+': '7', G: '7 27', H: '7 237' },
};

export function isPartSection(section: string): section is PartSectionName {
  return PART_SECTIONS.some((name) => name === section);
}

export function formsFrom(text: string): Form[] {
  return text.split(' ').map((digits) => Array.from(digits, Number) as FieldNumber[]);
}

function shapeFrom(text: string): Shape {
  const forms = formsFrom(text);
  const required = ([2, 3, 5] as const).filter((field) => forms.every((form) => form.includes(field)));
  return { forms, allowed: new Set(forms.flat()), required };
}

const shapes = new Map<SectionName, Map<string, Shape>>();

/** The codes that a section takes, with the shape of each. */
export function shapesIn(section: SectionName): ReadonlyMap<string, Shape> {
  let byCode = shapes.get(section);
  if (byCode) return byCode;
  shapes.set(section, (byCode = new Map()));
  for (const [codes, forms] of Object.entries({
    ...FORMS[section],
    ...(!isPartSection(section) && ANYWHERE_IN_DATA),
  })) {
    const shape = shapeFrom(forms);
    for (const code of codes.split(' ')) byCode.set(code === '_' ? '' : code, shape);
  }
  return byCode;
}

/** The codes that are a section's own, for a message. */
export function ownCodes(section: SectionName): string[] {
  return Object.keys(FORMS[section]).flatMap((codes) => codes.replace('_', 'blank').split(' '));
}
