import { NAME_WIDTH, splitName } from './names.js';

/** A data card before it is laid out, with its code as it is for plain names and a short value. */
export interface Entry {
  readonly code: string;
  /** Fields 2, 3 and 5. */
  readonly names: readonly string[];
  /** Field 4. */
  readonly value?: number;
  /** Whether field 3 names a type or one of its inputs, and so cannot be an array entry. */
  readonly namesType?: boolean;
}

export const entry = (code: string, names: readonly string[], value?: number): Entry => ({ code, names, value });
export const typeEntry: typeof entry = (...fields) => ({ ...entry(...fields), namesType: true });

/** An array entry needs room for its brackets and one letter for each index, and no blank to look like a field's end. */
export function arraysOf({ names, namesType }: Entry): ReturnType<typeof splitName>[] {
  return names.map((name, k) => {
    const { stem, indices } = splitName(name);
    const hasRoom = stem.length + 2 * indices.length + 1 <= NAME_WIDTH;
    const isArray = hasRoom && !stem.includes(' ') && !(namesType && k === 1);
    return isArray ? { stem, indices } : { stem: name, indices: [] };
  });
}
