/** Compares what cutegrad and highspy read from MPS files, number for number. Arguments: FILE… */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { CutegradError, loadSif, type Problem } from 'cutegrad';

type Parts = Record<string, readonly unknown[]>;

const HIGHS = fileURLToPath(new URL('highs.py', import.meta.url));

/** The parts that highs.py prints. */
function partsOf(p: Problem): Parts {
  const { objective, groups, constraints } = p.model;
  const sense = objective.negated ? -1 : 1;
  const origin = new Float64Array(p.n);
  const { f, g } = p.fgx(origin);
  const withSide = (bound: number, i: number): number => bound + groups.constant[constraints.groups[i]];
  const sorted = ({ rows, cols, values }: typeof objective.quadratic, sign: number): number[][] =>
    Array.from(values, (value, k) => [rows[k], cols[k], sign * value]).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return {
    sense: [sense],
    constant: [sense * f],
    costs: Array.from(g, (cost) => sense * cost),
    bounds: [...p.xlower, ...p.xupper],
    integers: p.xtype.flatMap((kind, j) => (kind === 'real' ? [] : [j])),
    'row bounds': [...p.clower.map(withSide), ...p.cupper.map(withSide)],
    matrix: sorted(p.cJx(origin).J, 1),
    Hessian: sorted(objective.quadratic, sense),
  };
}

function differenceIn(file: string, theirs: Parts | null): string | undefined {
  let ours: Parts;
  try {
    ours = partsOf(loadSif(file, { keepConstraintOrder: true }));
  } catch (error) {
    if (!(error instanceof CutegradError)) throw error;
    return theirs ? `only HiGHS reads it: ${error.message.split('\n')[0]}` : undefined;
  }
  if (!theirs) return 'HiGHS refuses it';
  return (
    Object.keys(ours)
      .filter((part) => ours[part].join() !== theirs[part].join())
      .join(', ') || undefined
  );
}

const files = process.argv.slice(2);
const readings = execFileSync(process.env.PYTHON ?? 'python3', [HIGHS, ...files], {
  encoding: 'utf8',
  maxBuffer: 2 ** 29,
});
const differences = readings
  .trim()
  .split('\n')
  .flatMap((line, k) => {
    const difference = differenceIn(files[k], JSON.parse(line) as Parts | null);
    return difference ? [`${files[k]}: ${difference}`] : [];
  });
console.log([...differences, `${files.length - differences.length} of ${files.length} files agree`].join('\n'));
if (differences.length > 0) process.exitCode = 1;
