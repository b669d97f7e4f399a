import { linesOf } from '../../../grammar/sif/mps/lines.js';
import { FOREIGN_COMMENT, LONGEST_CARD } from '../../../grammar/sif/index.js';
import type { Field } from '../../../grammar/sif/tree.js';
import { assemble, type ModelData } from '../assemble/model.js';
import { printable } from '../diagnostics.js';
import { OBJECTIVE } from '../setup/draft.js';
import { MISSING } from '../setup/name-table.js';
import type { Setup } from '../setup/setup.js';
import { RowBounds, applyImpliedBounds, boundReader } from './bounds.js';
import { columnReader, rowReader } from './matrix.js';
import { MpsNames, type LineReader } from './names.js';
import { QuadraticTerm } from './quadratic.js';

/** Sections that solvers define, and what each would add to a problem. */
const UNSUPPORTED = new Map(
  Object.entries({
    'QCMATRIX QSECTION': 'quadratic constraints',
    CSECTION: 'conic constraints',
    'SOS SETS': 'special ordered sets',
    INDICATORS: 'indicator constraints',
    GENCONS: 'general constraints',
    'PWLOBJ PWLNAM PWLCON': 'piecewise-linear functions',
    SCENARIOS: 'scenarios',
  }).flatMap(([keywords, feature]) => keywords.split(' ').map((keyword) => [keyword, feature])),
);

const SENSE = /^(?:(MAX)|MIN)(?:IMI[SZ]E)?(?:\s+[$*].*)?$/i;
const SKIP: LineReader = () => {};

/** Reads an MPS or QPS file as HiGHS, Gurobi and CPLEX do, or as two of them do where they differ. */
export class MpsReader {
  private readonly names: MpsNames;
  private readonly rowBounds: RowBounds;
  private readonly quadratic: QuadraticTerm;
  private readonly sections: ReadonlyMap<string, LineReader>;
  private maximize?: boolean;
  private objectiveName?: Field;
  /** PuLP states the sense in a comment, which no solver reads. */
  private maximizeComment?: Field;

  constructor(private readonly setup: Setup) {
    const names = (this.names = new MpsNames(setup));
    this.rowBounds = new RowBounds(names);
    this.quadratic = new QuadraticTerm(names);
    const readers: Record<string, LineReader> = {
      NAME: this.readStray,
      OBJSENSE: this.readSense,
      OBJNAME: (line) => (this.objectiveName = { ...line, text: line.text.trim() }),
      'ROWS CONSTRAINTS LAZYCONS USERCUTS': rowReader(names, () => this.objectiveName?.text),
      COLUMNS: columnReader(names),
      "RHS RHS'": this.rowBounds.reader('constants'),
      RANGES: this.rowBounds.reader('ranges'),
      BOUNDS: boundReader(names),
      'QUADOBJ QSECTION QUADS QUADRATIC HESSIAN': this.quadratic.reader(false),
      QMATRIX: this.quadratic.reader(true),
      ENDATA: SKIP,
    };
    this.sections = new Map(
      Object.entries(readers).flatMap(([keywords, read]) => keywords.split(' ').map((keyword) => [keyword, read])),
    );
  }

  /** Fills the set-up from the text, whose lines all end in \n, and reports what is wrong with it. */
  read(text: string): void {
    const { report, options } = this.setup;
    let [section, readLine] = ['NAME', this.readStray];
    let last: Field = { text: '', line: 1, column: 1 };
    for (const line of linesOf(text)) {
      last = line;
      if (section === 'ENDATA') {
        if (this.warnIfLate(line)) break;
      } else if (/^[*%#!;$]/.test(line.text)) {
        this.readComment(line);
      } else if (line.text.length > LONGEST_CARD) {
        report.error('syntax', `this card has more than ${LONGEST_CARD} characters`, line);
      } else if (this.isHeader(line, section)) {
        section = keywordOf(line);
        readLine = this.open(section, line);
      } else {
        options.trace?.(printable(`${String(line.line).padStart(5)} |${line.text}`));
        readLine(line);
      }
    }
    if (section !== 'ENDATA')
      report.error('truncated', 'the file ends here, before its ENDATA; is it truncated?', last);
    this.quadratic.checkSymmetry();
    this.checkObjective();
    applyImpliedBounds(this.setup);
  }

  /** The numbers of the model, once the file has been read without error. */
  assemble(): ModelData {
    const data = assemble(this.setup, this.maximize ?? false);
    this.rowBounds.applyInfinite(data.constraints);
    return data;
  }

  /** A header starts in column 1, or is a keyword alone on its line. The word after OBJSENSE may start there too. */
  private isHeader({ text }: Field, section: string): boolean {
    if (/^\S/.test(text)) return !(section === 'OBJSENSE' && SENSE.test(text));
    return section !== 'OBJNAME' && this.sections.has(text.trimStart().toUpperCase());
  }

  private open(keyword: string, header: Field): LineReader {
    const { setup } = this;
    const argument = header.text.trim().slice(keyword.length).trim();
    const read = this.sections.get(keyword);
    if (read && (keyword === 'OBJSENSE' || keyword === 'OBJNAME') && /^[^$*]/.test(argument)) {
      read({ ...header, text: argument });
    }
    if (keyword === 'QSECTION' && this.names.freeRows.has(argument)) return SKIP;
    if (read && (keyword !== 'QSECTION' || !this.isConstraint(argument))) return read;

    const feature = UNSUPPORTED.get(keyword);
    if (feature) {
      // Some writers leave such a section empty, which does no harm.
      let isReported = false;
      return () => {
        if (!isReported) setup.report.error('unsupported', `${feature} (${keyword}) are not supported`, header);
        isReported = true;
      };
    }
    const message = `${keyword.slice(0, 40)} is not a section of MPS; only a section's name or a * may start in column 1`;
    setup.report.error('unknown-section', message, header, { name: keyword, known: this.sections.keys() });
    setup.hasLostCards = true;
    return SKIP;
  }

  private readonly readStray: LineReader = (line) => {
    this.setup.warn('ignored-text', 'this card is in no section, so it is ignored', line);
  };

  private readonly readSense: LineReader = (line) => {
    const sense = SENSE.exec(line.text.trim());
    if (sense) this.maximize = sense[1] !== undefined;
    else this.setup.report.error('syntax', 'OBJSENSE takes MAX or MIN', line);
  };

  private readComment(line: Field): void {
    if (!line.text.startsWith('*')) this.setup.warn('foreign-comment', FOREIGN_COMMENT, line);
    else if (/^\*\s*SENSE:\s*Max/i.test(line.text)) this.maximizeComment = line;
  }

  /** Notes and branching priorities may follow ENDATA, but a section there was probably meant to count. */
  private warnIfLate(line: Field): boolean {
    const keyword = keywordOf(line);
    const isLate =
      /^\S/.test(line.text) && keyword !== 'ENDATA' && (this.sections.has(keyword) || UNSUPPORTED.has(keyword));
    if (isLate) this.setup.warn('ignored-text', 'the file ends at ENDATA, so this and what follows are ignored', line);
    return isLate;
  }

  private isConstraint(name: string): boolean {
    const { names, kind } = this.setup.groups;
    const row = names.findText(name);
    return row !== MISSING && kind.get(row) !== OBJECTIVE;
  }

  private checkObjective(): void {
    const { objectiveName: name, maximizeComment, setup } = this;
    if (name && (setup.groups.names.findText(name.text) === MISSING || this.isConstraint(name.text))) {
      setup.report.error(
        'undefined-name',
        `OBJNAME must name an N row of a later ROWS section, not ${name.text}`,
        name,
      );
    }
    if (maximizeComment && this.maximize === undefined) {
      const message = 'solvers ignore this comment, so the objective is minimised; an OBJSENSE section can say MAX';
      setup.warn('mps-convention', message, maximizeComment);
    }
  }
}

function keywordOf({ text }: Field): string {
  return text.trimStart().split(/\s/, 1)[0].toUpperCase();
}
