// An independent reference: numbers that carry their dense gradient and Hessian forwards.
export function jetsOf(n) {
  const zeros = (length) => new Float64Array(length);
  const lift = (a) => (typeof a === 'number' ? { f: a, g: zeros(n), H: zeros(n * n) } : a);

  /** f(a, b), from its value and its derivatives by a and b. */
  function chain(a, b, f, fa, fb = 0, faa = 0, fab = 0, fbb = 0) {
    const H = zeros(n * n);
    for (let i = 0, k = 0; i < n; i++) {
      for (let j = 0; j < n; j++, k++) {
        const cross = a.g[i] * b.g[j] + b.g[i] * a.g[j];
        H[k] = fa * a.H[k] + fb * b.H[k] + faa * a.g[i] * a.g[j] + fab * cross + fbb * b.g[i] * b.g[j];
      }
    }
    return { f, g: a.g.map((slope, i) => fa * slope + fb * b.g[i]), H };
  }
  const binary = (rule) => (left, right) => chain(lift(left), lift(right), ...rule(lift(left).f, lift(right).f));
  const unary = (rule) => (a) => {
    const [f, slope, curvature] = rule(lift(a).f);
    return chain(lift(a), lift(0), f, slope, 0, curvature);
  };

  const add = binary((a, b) => [a + b, 1, 1]);
  const mul = binary((a, b) => [a * b, b, a, 0, 1]);
  const sum = (terms) => terms.reduce((total, term) => add(total, term), lift(0));
  return {
    variables: (x) => x.map((f, j) => ({ ...lift(f), g: zeros(n).fill(1, j, j + 1) })),
    add,
    mul,
    sum,
    sub: binary((a, b) => [a - b, 1, -1]),
    div: binary((a, b) => [a / b, 1 / b, -a / b ** 2, 0, -1 / b ** 2, (2 * a) / b ** 3]),
    dot: (a, b) => sum(a.map((factor, k) => mul(factor, b[k]))),
    square: unary((a) => [a * a, 2 * a, 2]),
    sqrt: unary((a) => [a ** 0.5, 0.5 * a ** -0.5, -0.25 * a ** -1.5]),
    exp: unary((a) => [Math.exp(a), Math.exp(a), Math.exp(a)]),
    log: unary((a) => [Math.log(a), 1 / a, -1 / a ** 2]),
    sin: unary((a) => [Math.sin(a), Math.cos(a), -Math.sin(a)]),
    tanh: unary((a) => [Math.tanh(a), Math.cosh(a) ** -2, -2 * Math.tanh(a) * Math.cosh(a) ** -2]),
    max: (a, b) => (lift(a).f >= lift(b).f ? lift(a) : lift(b)),
    above: (a, level, whenAbove, otherwise) => lift(lift(a).f > level ? whenAbove : otherwise),
  };
}
