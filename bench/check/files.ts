import { problemFiles, problemName, searchFolders, statOf } from '../../src/collection/resolve.js';

/** The SIF files that the arguments, [FOLDER] [NAME…], select. The default is the whole of the user's collection. */
export function filesFromArguments(args = process.argv.slice(2)): { name: string; path: string }[] {
  const hasFolder = args.length > 0 && statOf(args[0])?.isDirectory();
  const [folders, only] = hasFolder ? [args.slice(0, 1), args.slice(1)] : [searchFolders({}), args];
  const files = new Map(folders.toReversed().flatMap((folder) => [...problemFiles(folder)]));
  const chosen = Array.from(files.values(), (path) => ({ name: problemName(path) as string, path }))
    .filter(({ name }) => !only.length || only.includes(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  if (!chosen.length) throw new Error('Found no SIF files. Run `cutegrad fetch`, or give a folder.');
  return chosen;
}
