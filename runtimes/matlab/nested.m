% ---- Nested formulas ----
%
% A shared or deep formula has intermediates z. Each is the value of a group over x and the levels of z before its own.
% Once z is known, all the kernels run as if it were part of x, and sweeps over the levels finish the chain rule.
% A sweep's vector has an entry for each of x, then z, then the groups that were asked for.

function groups = nested_group_set(data, indices)
  nesting = data.nesting;
  % In reduced precision, the data bring their own arithmetic.
  arithmetic = struct('group_set', @group_set, 'round', @(a) a, 'multiply', @mtimes, ...
    'add_up', @(targets, terms, count) full(sparse(targets, 1, terms, count, 1)));
  if isfield(data, 'arithmetic')
    arithmetic = data.arithmetic;
  end
  lifted = arithmetic.group_set(data, [nesting.groups; indices(:)]);
  groups = struct('data', data, 'lifted', lifted, 'n', data.n, 'width', size(data.linear, 2), 'count', numel(indices));
  groups.arithmetic = arithmetic;
  groups.quadratic = sparse(data.n, data.n);
  groups.method = struct('expand', @nested_expand, 'total', @nested_total, 'each_group', @nested_each_group, ...
    'product', @nested_product, 'transposed_product', @nested_transposed_product, ...
    'hessian_product', @nested_hessian_product, 'plus', lifted.method.plus);
  % Level k of a sweep's vector runs from bounds(k) + 1 to bounds(k + 1).
  groups.bounds = [0; data.n + nesting.levels; groups.width + groups.count];
  groups.sums = [data.linear(nesting.groups, :), data.weights(nesting.groups, :)]';

  % The Jacobian of the groups' arguments, entry by entry, since a sparse product would drop those that are 0.
  [linear_rows, linear_cols, groups.linear_entries] = entries_of(lifted.linear);
  [slope_rows, slope_places, weights] = entries_of(lifted.slope_weights);
  [uses, slope_cols, shares] = entries_of(lifted.gather(slope_places, :));
  groups.rows = data.n + [linear_rows; slope_rows(uses)];
  groups.cols = [linear_cols; slope_cols];
  groups.slope_places = slope_places(uses);
  groups.slope_factors = weights(uses) .* shares;
  groups.forward = make_sweep(groups.rows, groups.cols, groups.bounds);
  groups.backward = make_sweep(groups.cols, groups.rows, groups.bounds);
end

% The entries of a triangular matrix, sorted by the level of the place that they add to.
function sweep = make_sweep(targets, sources, bounds)
  [sweep.targets, sweep.order] = sort(targets);
  sweep.sources = sources(sweep.order);
  sweep.bounds = bounds;
  before = [0; cumsum(full(sparse(targets, 1, 1, bounds(end), 1)))];
  sweep.starts = before(bounds + 1);
end

function vector = run_sweep(at, sweep, vector, is_backward)
  entries = at.entries(sweep.order);
  add_up = at.groups.arithmetic.add_up;
  levels = 1:numel(sweep.bounds) - 1;
  if is_backward
    levels = fliplr(levels);
  end
  for k = levels
    part = (sweep.starts(k) + 1:sweep.starts(k + 1))';
    if is_backward
      shares = stopped(vector(sweep.sources(part)), entries(part));
    else
      shares = stopped(entries(part), vector(sweep.sources(part)));
    end
    low = sweep.bounds(k);
    places = (low + 1:sweep.bounds(k + 1))';
    vector(places) = add_up([places; sweep.targets(part)] - low, [vector(places); shares], numel(places));
  end
end

% The product, in which a zero on the left stops an infinity or a NaN on the right.
function result = stopped(stoppers, values)
  result = stoppers .* values;
  result(stoppers == 0) = 0;
end

% x and then z, computed level by level.
function known = with_intermediates(groups, x)
  nesting = groups.data.nesting;
  kinds = groups.data.element_types;
  for k = 1:numel(kinds)
    kinds{k}.variables = by_member(kinds{k}, 'variables');
    kinds{k}.parameters = by_member(kinds{k}, 'parameters');
  end
  constants = groups.data.gconst(nesting.groups);
  known = [x; zeros(size(groups.sums, 1) - groups.n, 1)];  % x, z and the elements
  for level = 1:numel(nesting.levels) - 1
    for batch = nesting.level_batches(level) + 1:nesting.level_batches(level + 1)
      kind = kinds{nesting.batch_types(batch)};
      places = nesting.places(nesting.batch_starts(batch) + 1:nesting.batch_starts(batch + 1));
      v = reshape(known(kind.variables(places, :)), numel(places), []);
      if kind.has_range
        v = full(groups.arithmetic.multiply(v, kind.range'));
      end
      known(groups.width + kind.members(places)) = ...
        kind.kernel(0, v, kind.parameters(places, :), zeros(numel(places), 1), [], []);
    end
    own = (nesting.levels(level) + 1:nesting.levels(level + 1))';
    [sources, targets, weights] = entries_of(groups.sums(:, own));
    known(groups.n + own) = ...
      groups.arithmetic.add_up([targets; (1:numel(own))'], [weights .* known(sources); -constants(own)], numel(own));
  end
  known = known(1:groups.width);
end

function at = nested_expand(groups, x, order)
  at = struct('groups', groups, 'x', groups.arithmetic.round(x), 'order', order);
  at.lifted = groups.lifted.method.expand(groups.lifted, with_intermediates(groups, at.x), order);
  own = groups.width - groups.n + (1:groups.count)';
  at.values = at.lifted.values(own);
  if order > 0
    at.slopes = at.lifted.slopes(own);
    slopes = groups.slope_factors .* at.lifted.element_slopes(groups.slope_places);
    at.entries = [groups.linear_entries; groups.arithmetic.round(slopes)];
  end
end

function results = nested_total(at, w)
  results = {at.groups.arithmetic.add_up(ones(size(w)), at.groups.arithmetic.round(w) .* at.values, 1)};
  if at.order > 0
    results{2} = nested_transposed_product(at, w);
  end
  if at.order > 1
    results{3} = nested_hessian(at, w, all_gradients(at));
  end
  results = with_quadratic(at, results);
end

function results = nested_each_group(at)
  results = {at.values};
  count = at.groups.count;
  if at.order > 0
    gradients = all_gradients(at);
    results{2} = at.groups.arithmetic.multiply(scaling(at.slopes), gradients(:, at.groups.width + (1:count))');
  end
  if at.order > 1
    results{3} = cell(1, count);
    for i = 1:count
      results{3}{i} = nested_hessian(at, double((1:count)' == i), gradients);
    end
  end
end

function product = nested_product(at, v)
  changes = tangents(at, v);
  product = at.groups.arithmetic.round(stopped(at.slopes, changes(at.groups.width + (1:at.groups.count)')));
end

function product = nested_transposed_product(at, w)
  product = adjoints(at, w);
  product = product(1:at.groups.n);
end

function product = nested_hessian_product(at, w, v)
  groups = at.groups;
  lifted = groups.lifted;
  changes = tangents(at, v);
  inputs = changes(1:groups.width);
  [inner, outer] = weighted_curvatures(at, w);
  reciprocals = at.lifted.reciprocals;
  seeds = zeros(size(changes));
  multiply = groups.arithmetic.multiply;
  along = stopped([inner; inner], full(multiply([lifted.right, lifted.left]', inputs)));
  seeds(1:groups.width) = full(multiply([lifted.left, lifted.right], groups.arithmetic.round(along)));
  seeds(groups.n + lifted.curved) = stopped(outer, changes(groups.n + lifted.curved) .* reciprocals .* reciprocals);
  product = run_sweep(at, groups.backward, seeds, true);
  product = product(1:groups.n) + full(groups.quadratic * v);
end

function vector = tangents(at, v)
  vector = run_sweep(at, at.groups.forward, [v; zeros(at.groups.bounds(end) - numel(v), 1)], false);
end

function vector = adjoints(at, w)
  seeds = stopped(at.groups.arithmetic.round(w), at.slopes);
  vector = run_sweep(at, at.groups.backward, [zeros(at.groups.width, 1); seeds], true);
end

% The second derivatives of the elements and of the group functions, times their adjoints.
function [inner, outer] = weighted_curvatures(at, w)
  groups = at.groups;
  vector = adjoints(at, w);
  weights = full(groups.arithmetic.multiply(groups.lifted.curvature_weights', vector(groups.n + 1:end)));
  inner = groups.arithmetic.round(stopped(weights, at.lifted.element_curvatures));
  outer = groups.arithmetic.round(stopped(w(groups.lifted.curved - (groups.width - groups.n)), at.lifted.curvatures));
end

% The gradient by x of every entry of a sweep's vector, as the columns of a matrix.
function gradients = all_gradients(at)
  bounds = at.groups.bounds;
  direct = sparse(at.groups.cols, at.groups.rows, at.entries, bounds(end), bounds(end));
  level_of = cumsum(full(sparse(bounds(1:end - 1) + 1, 1, 1, bounds(end) + 1, 1)));
  blocks = cell(1, numel(bounds) - 1);
  blocks{1} = speye(at.groups.n);
  for k = 2:numel(blocks)
    [inputs, targets, slopes] = entries_of(direct(:, bounds(k) + 1:bounds(k + 1)));
    [used, ~, places] = unique(inputs);
    ends = [0; find(diff([level_of(used(:)); Inf]))];
    sources = cell(1, numel(ends) - 1);
    for j = 1:numel(sources)
      level = level_of(used(ends(j + 1)));
      sources{j} = blocks{level}(:, used(ends(j) + 1:ends(j + 1)) - bounds(level));
    end
    blocks{k} = at.groups.arithmetic.multiply([sparse(at.groups.n, 0), sources{:}], ...
      sparse(places(:), targets, slopes, numel(used), bounds(k + 1) - bounds(k)));
  end
  gradients = [blocks{:}];
end

function hessian = nested_hessian(at, w, gradients)
  groups = at.groups;
  [inner, outer] = weighted_curvatures(at, w);
  [terms, ~, inner] = entries_of(inner);
  [curved, ~, outer] = entries_of(outer);
  inputs = gradients(:, 1:groups.width);
  sums = gradients(:, groups.n + groups.lifted.curved(curved)) * scaling(at.lifted.reciprocals(curved));
  multiply = groups.arithmetic.multiply;
  left = multiply([multiply(inputs, groups.lifted.left(:, terms)), sums], scaling([inner; outer / 2]));
  half = multiply(left, [multiply(inputs, groups.lifted.right(:, terms)), sums]');
  hessian = groups.method.plus(half, half');
end
