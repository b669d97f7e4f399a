import fc from 'fast-check';
import { fixedForm, type Parts } from './support.js';

const pick = (choices: string) => fc.constantFrom(...choices.split(/ +/));
/** Fills each `#` of the template in turn. */
const form = (template: string, ...parts: fc.Arbitrary<string>[]) =>
  fc.tuple(...parts).map((texts) => texts.reduce((text, part) => text.replace('#', part), template));

const integer = pick('1 2 K N N+1 K-N N*K MOD(N,3)+1 MAX(N,K) (N+3)/2 NINT(Y) 2**N ABS(N-K) M(K) K+3');
const subscript = fc.oneof(
  { weight: 8, arbitrary: pick('1 2 3 K MOD(ABS(N),4)+1') },
  { weight: 1, arbitrary: integer },
);
const place = fc.oneof(pick('A B C'), form('V(#)', subscript));
const leaf = fc.oneof(place, pick('X Y X Y P 0.5 T(2) T(K)'));
const real = fc.oneof(
  leaf,
  form('#*#-#', leaf, leaf, leaf),
  form('#/(2+#**2)', leaf, leaf),
  form('#(#+#)', pick('SIN ATAN TANH ABS AINT ANINT HALF'), leaf, leaf),
  form('#(#,#*0.9)', pick('MAX MIN SIGN TWICE'), leaf, leaf),
  form('#*(#)/3', leaf, integer),
);
const comparison = fc.oneof(form('#.GT.#+0.123', leaf, leaf), form('#.LE.#', integer, integer), pick('L .NOT.L'));
const test = fc.oneof(comparison, form('(##\n& #)', comparison, pick('.AND. .OR. .EQV.'), comparison));
const label = pick('10 20 30 40');

const simple = fc.oneof(
  { weight: 6, arbitrary: form('# = #', place, real) },
  form('N = #', integer),
  form('L = #', test),
  form('CALL #(#, #)', pick('MIX KEEP'), place, place),
  form('CALL APPLY(#, V(#), 2)', pick('MIX KEEP'), pick('1 2 3')),
);
const { statement } = fc.letrec<{ statement: string; block: string }>((tie) => ({
  block: fc.array(tie('statement'), { minLength: 1, maxLength: 2 }).map((list) => list.join(';')),
  statement: fc.oneof(
    { maxDepth: 2 },
    { weight: 6, arbitrary: simple },
    form('IF (#)\n& #', test, simple),
    form('IF (#) THEN; #; ELSE; #; END IF', test, tie('block'), tie('block')),
    form('DO I = 1, #; #; A = A + SIN(I*B); END DO', pick('2 3 K'), simple),
    form('DO J = 3, 1, -2; #; DO I = 1, J; #; END DO; END DO', simple, simple),
    // Jumps go either way, so they use up fuel.
    form('IF (#) THEN; LEFT = LEFT - 1; IF (LEFT.GT.0) GO TO #; END IF', test, label),
    form('LEFT = LEFT - 1; IF (LEFT.GT.0) GO TO (#, #), N', label, label),
  ),
}));
const section = fc.array(statement, { maxLength: 3 }).map((list) => list.join(';'));

const PROGRAM = `
  REAL FUNCTION FUN(X, Y, P); REAL V(4), T(3); INTEGER M(3); LOGICAL L; COMMON /SHARED/ C; EXTERNAL MIX, KEEP
  DATA T /0.3, -0.2, 0.7/, M /3, 1, 2/, V /4*0.25/
  HALF(U) = U / 2 + Y
  A = X; B = Y * X; C = 1; K = P; N = 1; L = .TRUE.; LEFT = 5
  #; 10 CONTINUE; #; 20 CONTINUE; #; 30 CONTINUE; #; 40 CONTINUE
  FUN = A + 2*B + 3*C + N + V(1) - V(2) + V(3)*V(4); END
  REAL FUNCTION TWICE(U, W); TWICE = 2*U - COS(W); END
  SUBROUTINE MIX(U, W); U = SIN(U*W) + W; W = U - W/2; END
  SUBROUTINE KEEP(U, W); COMMON /SHARED/ C; IF (U .GT. W + 0.01) C = C*COS(U); W = C; END
  SUBROUTINE APPLY(S, W, N); REAL W(N); CALL S(W(1), W(N)); END`;

/** Routines with branches, loops, tangled jumps, aliased arguments and, now and then, a subscript out of bounds. */
export const randomProgram = form(PROGRAM, section, section, section, section).map((text): Parts => ({
  temporaries: 'R|FUN; F|FUN',
  body: 'F|||FUN(X, Y, P)',
  fortran: fixedForm(text),
}));
