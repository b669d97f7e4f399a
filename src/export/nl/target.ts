import { identifier } from '../names.js';
import type { Target } from '../target.js';
import { writeNl } from './nl.js';

export const writeNlFiles: Target = ({ model, derivatives, name }) => {
  const { nl, row, col } = writeNl(model);
  const stem = identifier(name);
  return {
    fileName: `${stem}.nl`,
    text: nl,
    companions: [
      { fileName: `${stem}.row`, text: row },
      { fileName: `${stem}.col`, text: col },
    ],
    warnings: derivatives === 'sif' ? ['an .nl file holds no derivatives, so the G and H cards are not used'] : [],
  };
};
