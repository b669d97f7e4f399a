% ---- Reduced precision ----
%
% The data, the arguments and the result of every operation are rounded to a number of significant decimal digits, with
% halves away from zero. Sums run from the left: over a group's elements, then its linear terms, then its constant.

% Rounds a. With two arguments, it sets the number of digits for the calls that follow.
function a = rounded(a, new_digits)
  persistent digit_count
  if nargin == 2
    digit_count = new_digits;
  end
  a = double(a);
  a = on_grid(a, digit_count - 1 - floor(log10(abs(a))), digit_count <= 13);
end

% The nearest multiple of 10^-places. A decimal half is seldom one in binary, so `favours_halves` gives it a nudge.
function a = on_grid(a, places, favours_halves)
  is_finite = isfinite(places);
  places = places(is_finite);
  % Powers of ten are exact only if they are positive, and the largest needs two factors.
  up = 10 .^ min(max(places, 0), 300);
  further = 10 .^ max(places - 300, 0);
  down = 10 .^ max(-places, 0);
  a(is_finite) = round(a(is_finite) .* up .* further ./ down * (1 + favours_halves * 2^-50)) .* down ./ further ./ up;
end

% Where a and b cancel, their errors as doubles would pass for digits, so the sum is first cut to 15 of theirs.
function result = rounded_sum(a, b)
  result = a + b;
  places = 14 - floor(log10(max(abs(a), abs(b))));
  result = rounded(choose(abs(result) < abs(a) / 2, on_grid(result, places, false), result));
end

% Applies a function to the entries of a sparse matrix, and to their rows.
function result = map_entries(operation, a)
  [down, across, entries] = entries_of(a);
  result = sparse(down, across, operation(entries, down), size(a, 1), size(a, 2));
end

function result = rounded_matrix(a)
  result = map_entries(@(entries, ~) rounded(entries), a);
end

% The sparse matrix a * b.
function result = rounded_product(a, b)
  [a_rows, a_cols, a_entries] = entries_of(a);
  by_rows = sparse(b)';
  [b_cols, pairs, b_entries] = entries_of(by_rows(:, a_cols));
  terms = rounded(a_entries(pairs) .* b_entries);
  result = sparse(size(a, 1), size(b, 2));
  if isempty(terms)
    return
  end
  [places, order] = sort(a_rows(pairs) + size(a, 1) * (b_cols - 1));
  terms = terms(order);
  firsts = find([true; diff(places) > 0]);
  counts = diff([firsts; numel(terms) + 1]);
  sums = terms(firsts);
  open = find(counts > 1);
  for k = 1:max(counts) - 1
    sums(open) = rounded_sum(sums(open), terms(firsts(open) + k));
    open = open(counts(open) > k + 1);
  end
  [down, across] = ind2sub(size(result), places(firsts));
  result = sparse(down, across, sums, size(a, 1), size(b, 2));
end

function data = rounded_data(data, digit_count)
  rounded([], digit_count);
  for key = {'x0', 'xlower', 'xupper', 'xscale', 'y0', 'clower', 'cupper', 'objlower', 'objupper', 'gconst', 'gscale'}
    data.(key{1}) = rounded(data.(key{1}));
  end
  for key = {'linear', 'weights', 'quadratic'}
    data.(key{1}) = rounded_matrix(data.(key{1}));
  end
  for key = {'element_types', 'group_types'}
    for k = 1:numel(data.(key{1}))
      kind = data.(key{1}){k};
      [kind.kernel, kind.hessian_rows, kind.hessian_cols] = deal(kind.rounded{:});
      kind.parameters = rounded(kind.parameters);
      if isfield(kind, 'range')
        kind.range = rounded_matrix(kind.range);
      end
      data.(key{1}){k} = kind;
    end
  end
  if isfield(data, 'nesting')
    data.arithmetic = struct('group_set', @rounded_group_set, 'round', @rounded, 'multiply', @rounded_product, ...
      'add_up', @(targets, terms, count) full(rounded_product(picking(targets, count)', terms)));
  else
    data.group_set = @rounded_group_set;
  end
  data.ndigs = digit_count;
end

function groups = rounded_group_set(data, indices)
  groups = group_set(data, indices);
  groups.method = struct('expand', @rounded_expand, 'total', @rounded_total, 'each_group', @rounded_each_group, ...
    'product', @(at, v) full(rounded_product(at.jacobian, rounded(v))), ...
    'transposed_product', @(at, w) full(rounded_product(at.jacobian', rounded(w))), ...
    'hessian_product', @rounded_hessian_product, 'plus', @rounded_plus);
end

function result = rounded_plus(a, b)
  if issparse(a)
    result = rounded_product([speye(size(a)), speye(size(a))], [a; b]);
  else
    result = rounded_sum(a, b);
  end
end

function at = rounded_expand(groups, x, order)
  x = rounded(x);
  count = numel(groups.scale);
  at = struct('groups', groups, 'x', x, 'order', order);
  [elements, at.element_slopes, at.element_curvatures] = ...
    evaluate_batches(groups.element_batches, full(rounded_product(groups.gather, x)), order);
  [~, by_element] = sort(groups.elements);
  a = full(rounded_product([groups.value_weights(:, by_element), groups.linear, -groups.constant], ...
    [elements(by_element); x; 1]));
  [values, slopes, curvatures] = evaluate_batches(groups.group_batches, a(groups.curved), order);
  a(groups.curved) = values;
  at.values = rounded(a ./ groups.scale);
  if order > 0
    outer = ones(count, 1);
    outer(groups.curved) = slopes;
    at.slopes = rounded(outer ./ groups.scale);
    at.inner = rounded_product([rounded_product(groups.slope_weights, scaling(at.element_slopes)), speye(count)], ...
      [groups.gather; groups.linear]);
    at.jacobian = map_entries(@(entries, i) rounded(rounded(outer(i) .* entries) ./ groups.scale(i)), at.inner);
  end
  if order > 1
    at.curvatures = rounded(curvatures(groups.curvature_places) ./ groups.scale(groups.curved));
    at.reciprocals = curvatures(groups.reciprocal_places);  % A rounded kernel leaves these at 1.
  end
end

function results = rounded_total(at, w)
  w = rounded(w);
  [down, across, entries] = entries_of(tril(at.groups.quadratic));
  squares = rounded(rounded(rounded(entries .* at.x(down)) .* at.x(across)) ./ (1 + (down == across)));
  results = {full(rounded_product([w; ones(size(squares))]', [at.values; squares]))};
  if at.order > 0
    results{2} = rounded_sum(full(rounded_product(at.jacobian', w)), full(rounded_product(at.groups.quadratic, at.x)));
  end
  if at.order > 1
    results{3} = rounded_plus(rounded_hessian(at, w), at.groups.quadratic);
  end
end

function results = rounded_each_group(at)
  results = {at.values};
  count = numel(at.values);
  if at.order > 0
    results{2} = at.jacobian;
  end
  if at.order > 1
    results{3} = cell(1, count);
    for i = 1:count
      results{3}{i} = rounded_hessian(at, double((1:count)' == i));
    end
  end
end

% The Hessian of the weighted sum is left * diag(factors) * right'.
function [left, factors, right] = rounded_hessian_terms(at, w)
  groups = at.groups;
  weights = groups.curvature_weights * scaling(1 + groups.is_diagonal);
  inner = rounded(full(rounded_product(weights', rounded(w .* at.slopes))) .* at.element_curvatures);
  mirrored = reshape(find(~groups.is_diagonal), [], 1);
  gradients = at.inner(groups.curved, :)';
  left = [gradients, groups.left, groups.right(:, mirrored)];
  right = [gradients, groups.right, groups.left(:, mirrored)];
  factors = [rounded(w(groups.curved) .* at.curvatures); inner; inner(mirrored)];
end

% The lower triangle is summed and then mirrored, so that rounding leaves the result symmetric.
function hessian = rounded_hessian(at, w)
  [left, factors, right] = rounded_hessian_terms(at, w);
  hessian = tril(rounded_product(rounded_product(left, scaling(factors)), right'));
  hessian = hessian + tril(hessian, -1)';
end

function product = rounded_hessian_product(at, w, v)
  v = rounded(v);
  [left, factors, right] = rounded_hessian_terms(at, rounded(w));
  along = rounded(factors .* full(rounded_product(right', v)));
  product = full(rounded_product([left, at.groups.quadratic], [along; v]));
end
