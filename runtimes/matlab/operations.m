% ---- Real operations: NaN where MATLAB's own would turn complex or pass over a NaN ----

function result = choose(test, a, b)
  shape = ones(size(test + a + b));
  test = test & shape;
  a = a .* shape;
  result = b .* shape;
  result(test) = a(test);
end

function a = within(a, low, high)
  a(a < low | a > high) = NaN;
end

function result = real_power(a, b)
  signs = choose(b == fix(b), 1 - 2 * (mod(b, 2) == 1), NaN);
  result = abs(a) .^ b .* choose(a < 0, signs, 1);
end

function result = smaller(a, b)
  result = choose(a < b | isnan(a), a, b);
end

function result = larger(a, b)
  result = choose(a > b | isnan(a), a, b);
end

% Fortran's SIGN, which counts -0 as positive.
function result = copy_sign(a, b)
  result = abs(a) .* (1 - 2 * (b < 0));
end

% Fortran's MOD. MATLAB's rem rounds a quotient that is nearly whole.
function result = remainder(a, b)
  result = a - b .* fix(a ./ b);
end
