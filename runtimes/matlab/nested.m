% ---- Nested formulas ----
%
% A shared or deep formula has intermediates z. Each is the value of a group over x and the levels of z before its own.
% Once z is known, all the kernels run as if it were part of x, and sweeps over the levels finish the chain rule.
% A sweep's vector has an entry for each of x, then z, then the groups that were asked for.

function groups = nested_group_set(data, indices)
  nesting = data.nesting;
  lifted = group_set(data, [nesting.groups; indices(:)]);
  groups = struct('data', data, 'lifted', lifted, 'n', data.n, 'width', size(data.linear, 2), 'count', numel(indices));
  groups.quadratic = sparse(data.n, data.n);
  groups.method = struct('expand', @nested_expand, 'total', @nested_total, 'each_group', @nested_each_group, ...
    'product', @nested_product, 'transposed_product', @nested_transposed_product, ...
    'hessian_product', @nested_hessian_product, 'plus', @plus);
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

function vector = run_sweep(sweep, entries, vector, is_backward)
  entries = entries(sweep.order);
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
    places = (sweep.bounds(k) + 1:sweep.bounds(k + 1))';
    vector(places) = vector(places) + full(sparse(sweep.targets(part) - sweep.bounds(k), 1, shares, numel(places), 1));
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
        v = full(v * kind.range');
      end
      known(groups.width + kind.members(places)) = ...
        kind.kernel(0, v, kind.parameters(places, :), zeros(numel(places), 1), [], []);
    end
    own = (nesting.levels(level) + 1:nesting.levels(level + 1))';
    [sources, targets, weights] = entries_of(groups.sums(:, own));
    known(groups.n + own) = full(sparse(targets, 1, weights .* known(sources), numel(own), 1)) - constants(own);
  end
  known = known(1:groups.width);
end

function at = nested_expand(groups, x, order)
  at = struct('groups', groups, 'x', x, 'order', order);
  at.lifted = expand(groups.lifted, with_intermediates(groups, x), order);
  own = groups.width - groups.n + (1:groups.count)';
  at.values = at.lifted.values(own);
  if order > 0
    at.slopes = at.lifted.slopes(own);
    at.entries = [groups.linear_entries; groups.slope_factors .* at.lifted.element_slopes(groups.slope_places)];
  end
end

function results = nested_total(at, w)
  results = {sum(w .* at.values)};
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
    results{2} = scaling(at.slopes) * gradients(:, at.groups.width + (1:count))';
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
  product = stopped(at.slopes, changes(at.groups.width + (1:at.groups.count)'));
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
  seeds = zeros(size(changes));
  seeds(1:groups.width) = full(lifted.left * stopped(inner, full(lifted.right' * inputs)) ...
    + lifted.right * stopped(inner, full(lifted.left' * inputs)));
  seeds(groups.n + lifted.curved) = stopped(outer, changes(groups.n + lifted.curved));
  product = run_sweep(groups.backward, at.entries, seeds, true);
  product = product(1:groups.n) + full(groups.quadratic * v);
end

function vector = tangents(at, v)
  vector = run_sweep(at.groups.forward, at.entries, [v; zeros(at.groups.bounds(end) - numel(v), 1)], false);
end

function vector = adjoints(at, w)
  vector = run_sweep(at.groups.backward, at.entries, [zeros(at.groups.width, 1); stopped(w, at.slopes)], true);
end

% The second derivatives of the elements and of the group functions, times their adjoints.
function [inner, outer] = weighted_curvatures(at, w)
  groups = at.groups;
  vector = adjoints(at, w);
  inner = stopped(full(groups.lifted.curvature_weights' * vector(groups.n + 1:end)), at.lifted.element_curvatures);
  outer = stopped(w(groups.lifted.curved - (groups.width - groups.n)), at.lifted.curvatures);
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
    blocks{k} = [sparse(at.groups.n, 0), sources{:}] ...
      * sparse(places(:), targets, slopes, numel(used), bounds(k + 1) - bounds(k));
  end
  gradients = [blocks{:}];
end

function hessian = nested_hessian(at, w, gradients)
  groups = at.groups;
  [inner, outer] = weighted_curvatures(at, w);
  [terms, ~, inner] = entries_of(inner);
  [curved, ~, outer] = entries_of(outer);
  inputs = gradients(:, 1:groups.width);
  sums = gradients(:, groups.n + groups.lifted.curved(curved));
  hessian = symmetric_sum([inputs * groups.lifted.left(:, terms), sums], [inner; outer / 2], ...
    [inputs * groups.lifted.right(:, terms), sums]);
end
