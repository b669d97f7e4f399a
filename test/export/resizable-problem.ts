import { sif } from '../sif/cards.js';

const marked = (code: string, name: string, value: string) =>
  `> ${code} ${name.padEnd(20)}${value.padEnd(15)}$-PARAMETER`.replace('> ', '>');

/** Every kind of card, and the habits of SIF files that a language's own loops and variables would get wrong. */
export const RESIZABLE = sif(
  `
  ${marked('IE', 'N', '4')}
  ${marked('RE', 'W', '0.5')}
  IE|1||1
  IE|2||2
  IE|-1||-1
  * A remark for the reader.
  I/|N/2|N||2
  IS|1-N|N|1
  I/|for|1-N||2
  RI|RN|N
  RD|1/W|W|1.0
  R(|ROOT|SQRT||W
  RF|PI/4|ARCTAN|1.0
  IR|TOP|1/W
  IE|BIG||16777217
  RI|ROUNDED|BIG
  RE|A1||1.5
  DO|I|2||N
  IA|I-1|I|-1
  A*|A(I)|A(I-1)||ROOT
  OD|I
  VARIABLES
  DO|I|N||1
  DI|I|-1
  X|X(I)
  ND|
  X|Y(for)|'SCALE'|4.0
  X|{$%\\"(TOP)|INTEGER
  GROUPS
  DO|I|1||N
  ZN|O(I)|X(I)||A(I)
  XG|G(I)|X(I)|2.0|Y(for)|-1.0
  DO|J|1||I
  XL|L(I)|X(J)|1.0
  OD|J
  XE|E(I,J)|X(J)|3.0
  OD|I
  ZE|LAST|X(I)||ROUNDED
  ZN|LAST|'SCALE'||RN
  DL|MIX|G1|2.0|L1|-1.0
  CONSTANTS
  X|FIRST|'DEFAULT'|1.0
  Z|FIRST|L(N)||A2
  X|SECOND|L(N)|7.0
  RANGES
  Z|R|G(N)||W
  X|R|L1|-2.0|LAST|0.0
  BOUNDS
  XM|B|X1
  RE|NIL||0.0
  ZU|B|X2||NIL
  XL|B|X(N)|-1.0D+20
  XU|B|'DEFAULT'|9.0
  START POINT
  X|S|'DEFAULT'|0.25
  Z|S|X(N/2)||PI/4
  X|S|G1|3.0
  XM|S|L(N)|-2.0
  QUADRATIC
  X|X1|X(N)|1.0|X1|2.0
  X|X(N)|X1|0.5
  ELEMENT TYPE
  EV|GAP|A||B
  IV|GAP|U
  EP|GAP|P
  EV|3+D|V
  ELEMENT USES
  T|'DEFAULT'|GAP
  DO|I|1||N/2
  ZV|D(I)|A||X(I)
  ZV|D(I)|B||X(N)
  ZP|D(I)|P||A(I)
  ND|
  DO|I|5||N
  XT|C(I)|3+D
  ZV|C(I)|V||NEW(I)
  ND|
  GROUP TYPE
  GV|POWER|T
  GP|POWER|K
  GROUP USES
  DO|I|1||N/2
  XT|O(I)|POWER
  XP|O(I)|K|2.0
  XE|O(I)|D(I)
  ZE|G(I)|D(I)||W
  ND|
  DO|I|5||N
  XE|L(I)|C(I)|2.0
  ND|
  OBJECT BOUND
  ZL|KNOWN|||W`,
  `
  ELEMENTS
  TEMPORARIES
  R|THIRD
  GLOBALS
  A|THIRD||1.0 / 3.0
  INDIVIDUALS
  T|GAP
  R|U|A|1.0|B|-2.0
  F|||P * SIN(U)
  T|3+D
  F|||THIRD * (V + 1.0) ** 3
  ENDATA
  GROUPS
  INDIVIDUALS
  T|POWER
  F|||K * T * T
  ENDATA`,
).replace(' IE 2 ', ` IE 5                   5\n IE 2 `);
