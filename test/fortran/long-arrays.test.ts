import { test } from '@jest/globals';
import { expectClose } from '../conformance/compare.js';
import { ENGINES } from '../conformance/engines.js';
import { fixedForm, problemOf } from './support.js';

const LENGTH = 300;
const DECLARATIONS = `IMPLICIT DOUBLE PRECISION (A-H, O-Z); DIMENSION W(${LENGTH})`;

// The loop that halves keeps FILL from being inlined. It ends after three passes at the point below.
const chained = problemOf({
  temporaries: `R|W(${LENGTH}); R|FILL; F|FILL; R|USE; F|USE; R|T`,
  body: 'A|T||FILL(X, Y, W); F|||MAX(T, -P) + USE(W)',
  fortran: fixedForm(`
    DOUBLE PRECISION FUNCTION FILL(X, Y, W); ${DECLARATIONS}
    DO 10 I = 1, ${LENGTH}; W(I) = X * I + Y; 10 CONTINUE
    FILL = X; 20 FILL = FILL / 2; IF (FILL .GT. 0.1) GO TO 20; END
    DOUBLE PRECISION FUNCTION USE(W); ${DECLARATIONS}
    USE = 0; DO 10 I = 1, ${LENGTH}; USE = USE + W(I) ** 2 / 2; 10 CONTINUE; END`),
});

test.each(ENGINES)(
  'the %s engine has the Hessian through a long array that one call passes to another',
  async (_, open) => {
    const [x, y, n] = [0.7, 1.3, LENGTH];
    const [sum, squares] = [(n * (n + 1)) / 2, (n * (n + 1) * (2 * n + 1)) / 6];
    const f = x / 8 + (squares * x * x + n * y * y) / 2 + sum * x * y;
    const g = [1 / 8 + squares * x + sum * y, sum * x + n * y];
    const H = [[squares, sum], [sum, n]]; // prettier-ignore
    expectClose((await open(chained)).fgHx([x, y]), { f, g, H }, 1e-13);
  },
);
