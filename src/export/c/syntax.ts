/** Small pieces of C. */
import { floatText } from '../notation/common.js';

const LINE_LENGTH = 116;

export function doubleLiteral(value: number): string {
  if (Number.isNaN(value)) return 'NAN';
  return Number.isFinite(value) ? floatText(value) : `${value < 0 ? '-' : ''}HUGE_VAL`;
}

/** Any byte that could end the string, or begin an escape or a trigraph, is written in octal. */
export function stringLiteral(text: string): string {
  const characters = Array.from(new TextEncoder().encode(text), (byte) => {
    const character = String.fromCharCode(byte);
    return /[^ -~]|["\\?]/.test(character) ? `\\${byte.toString(8).padStart(3, '0')}` : character;
  });
  return `"${characters.join('')}"`;
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

export function block(head: string, lines: readonly string[]): string[] {
  return [`${head} {`, ...indent(lines), '}'];
}

/** `declaration = {items};`, on as few lines as hold the items. */
export function initialised(declaration: string, items: readonly (string | number)[]): string {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + `${item}`.length + 2 <= LINE_LENGTH) lines[last] += ` ${item},`;
    else lines.push(`${item},`);
  }
  const isShort = lines.length === 1 && declaration.length + lines[0].length <= LINE_LENGTH;
  return `${declaration} = {${isShort ? lines[0].slice(0, -1) : `\n${indent(lines).join('\n')}\n`}};`;
}

/** C99 promises strings of only 4,095 characters, so a long text becomes several, each of some lines. */
export function pieces(plainText: string): string[] {
  const cut = (text: string, length: number): string[] =>
    Array.from({ length: Math.ceil(text.length / length) }, (_, k) => text.slice(k * length, (k + 1) * length));
  const width = LINE_LENGTH - 4;
  return cut(plainText, 32 * width).map((piece) => `"${cut(piece, width).join('"\n  "')}"`);
}

export function enumeration(values: Readonly<Record<string, number>>): string {
  const items = Object.entries(values).map(([name, value]) => `${name} = ${value}`);
  return initialised('enum', items).replace('enum =', 'enum');
}
