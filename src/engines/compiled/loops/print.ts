import { TEXT } from '../../../graph/print-text.js';
import { printGraph } from '../../../graph/print.js';
import { strideOf } from '../structure/columns.js';
import type { Access, Loop, Pass, Plan, Region } from './plan.js';

/** So many entries of an irregular index are shown. */
const SHOWN = 6;

/** A plan as text, for people and tests. Regions of data are d0, d1…, and those of work w0, w1…. */
export function printPlan(plan: Plan): string {
  const printer = new PlanPrinter({ ...plan.inputs, ...plan.outputs });
  const phases = { 'set up': plan.setUp, prepare: plan.prepare, run: plan.run };
  return Object.entries(phases)
    .filter(([, passes]) => passes.length)
    .flatMap(([name, passes]) => [`${name}:`, ...indent(passes.flatMap((pass) => printer.pass(pass)))])
    .join('\n');
}

class PlanPrinter {
  private readonly names: Map<Region, string>;
  private readonly counts = { d: 0, w: 0 };

  constructor(named: Readonly<Record<string, Region>>) {
    this.names = new Map(Object.entries(named).map(([name, region]) => [region, name]));
  }

  pass(pass: Pass): string[] {
    if (pass.kind === 'loop') return [`for k < ${pass.count}:`, ...indent(this.body(pass))];
    const target = this.name(pass.target);
    switch (pass.kind) {
      case 'reset':
        return [`${target} = ${pass.from ? this.name(pass.from) : 0}${pass.lasts ? ', once' : ''}`];
      case 'scale':
        return [`${target} *= ${this.name(pass.factor)}`];
      case 'squares':
        return [
          `${target} += ${pass.members.height} squares of ${this.name(pass.entries)} by ${this.name(pass.weights)}`,
        ];
    }
  }

  private body({ loads, stores }: Loop): string[] {
    const values = stores.map((store) => store.value);
    const { definitions, results } = printGraph(values, TEXT, {
      name: (node) => (node.kind === 'variable' ? this.place(loads[node.index]) : undefined),
      temporary: (index) => `t${index}`,
    });
    return [
      ...definitions.map(({ name, text }) => `${name} = ${text}`),
      ...stores.map((store, s) => `${this.place(store)} ${store.adds ? '+=' : '='} ${results[s].text}`),
    ];
  }

  private place({ region, index }: Access): string {
    return `${this.name(region)}[${index ? subscript(index) : 'k'}]`;
  }

  private name(region: Region): string {
    const letter = region.data ? 'd' : 'w';
    if (!this.names.has(region)) this.names.set(region, `${letter}${this.counts[letter]++}`);
    return this.names.get(region) as string;
  }
}

function subscript(index: Int32Array): string {
  const stride = strideOf(index);
  if (stride === undefined) return `${index.subarray(0, SHOWN).join(' ')}${index.length > SHOWN ? ' …' : ''}`;
  if (stride === 0) return String(index[0]);
  return `${stride === 1 ? '' : stride}k${index[0] ? ` + ${index[0]}` : ''}`;
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
