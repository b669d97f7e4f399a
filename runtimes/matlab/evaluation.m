% ---- Sets of groups ----

% A list of groups and just the elements that they use, so that a NaN elsewhere cannot reach them.
function groups = group_set(data, indices)
  indices = indices(:);
  groups.linear = data.linear(indices, :);
  groups.constant = data.gconst(indices);
  groups.scale = data.gscale(indices);
  groups.quadratic = sparse(data.n, data.n);
  groups.method = struct('expand', @expand, 'total', @total, 'each_group', @each_group, ...
    'product', @(at, v) at.slopes .* push(at, v), 'transposed_product', @(at, w) pull(at, w .* at.slopes), ...
    'hessian_product', @hessian_product, 'plus', @plus);
  groups.group_batches = {};
  groups.curved = zeros(0, 1);
  % A group's kernel gives F'' as c * r^2, by a column of c and one of r, since F'' alone could underflow.
  [groups.curvature_places, groups.reciprocal_places] = deal(zeros(0, 1));
  for k = 1:numel(data.group_types)
    [is_member, places] = ismember(indices, data.group_types{k}.members);
    if any(is_member)
      groups.group_batches{end + 1} = make_batch(data.group_types{k}, places(is_member));
      own = 2 * numel(groups.curved) + (1:nnz(is_member))';
      groups.curvature_places = [groups.curvature_places; own];
      groups.reciprocal_places = [groups.reciprocal_places; own + numel(own)];
      groups.curved = [groups.curved; find(is_member)];
    end
  end
  groups = add_elements(groups, data, data.weights(indices, :));
end

function groups = add_elements(groups, data, weights)
  is_used = full(sum(weights ~= 0, 1))' > 0;
  groups.element_batches = {};
  width = size(data.linear, 2);
  gathers = {sparse(0, width)};
  [members, slope_owners, curvature_owners, first, second] = deal(zeros(0, 1));

  for k = 1:numel(data.element_types)
    kind = data.element_types{k};
    places = find(is_used(kind.members));
    if isempty(places)
      continue
    end
    batch = make_batch(kind, places);
    groups.element_batches{end + 1} = batch;
    variables = by_member(kind, 'variables');
    gathers{end + 1} = kron(kind.range, speye(batch.count)) * picking(variables(places, :), width);
    inputs = numel(slope_owners) + reshape(1:batch.count * batch.arity, batch.count, batch.arity);
    first = [first; reshape(inputs(:, kind.hessian_rows), [], 1)];
    second = [second; reshape(inputs(:, kind.hessian_cols), [], 1)];
    members = [members; kind.members(places)];
    slope_owners = [slope_owners; repmat(kind.members(places), batch.arity, 1)];
    curvature_owners = [curvature_owners; repmat(kind.members(places), batch.curvature_count, 1)];
  end

  groups.gather = vertcat(gathers{:});  % From x to the inputs of the kernels.
  groups.elements = members;
  groups.value_weights = weights(:, members);
  groups.slope_weights = weights(:, slope_owners);
  % Hessians are built as half + half', from the lower triangles, so diagonal entries count half.
  groups.is_diagonal = first == second;
  groups.curvature_weights = weights(:, curvature_owners) * scaling(1 - groups.is_diagonal / 2);
  groups.left = groups.gather(first, :)';
  groups.right = groups.gather(second, :)';
end

% Some of the elements or groups of one type: those at `places` in its list of members.
function batch = make_batch(kind, places)
  parameters = by_member(kind, 'parameters');
  batch = struct('kernel', kind.kernel, 'arity', kind.arity, 'curvature_count', numel(kind.hessian_rows), ...
    'count', numel(places), 'parameters', parameters(places, :));
end

% A type's variables or parameters, with a row for each element or group.
function entries = by_member(kind, key)
  count = numel(kind.members);
  entries = reshape(kind.(key), count, numel(kind.(key)) / count);
end

% ---- Evaluation ----

% The values, first and second derivatives of all the batches, each end to end, as the inputs are.
function [values, slopes, curvatures] = evaluate_batches(batches, inputs, order)
  results = repmat({zeros(0, 1)}, numel(batches) + 1, 3);
  last = 0;
  for k = 1:numel(batches)
    batch = batches{k};
    count = batch.count;
    v = reshape(inputs(last + (1:count * batch.arity)), count, batch.arity);
    [f, g, h] = batch.kernel(order, v, batch.parameters, zeros(count, 1), ...
      zeros(count, batch.arity * (order > 0)), zeros(count, batch.curvature_count * (order > 1)));
    results(k, :) = {f, g(:), h(:)};
    last = last + numel(v);
  end
  values = vertcat(results{:, 1});
  slopes = vertcat(results{:, 2});
  curvatures = vertcat(results{:, 3});
end

% A set of groups at one point, with derivatives up to `order`. Below, w has a weight for each group.
function at = expand(groups, x, order)
  at = struct('groups', groups, 'x', x, 'order', order);
  [elements, at.element_slopes, at.element_curvatures] = ...
    evaluate_batches(groups.element_batches, full(groups.gather * x), order);
  a = full(groups.linear * x + groups.value_weights * elements) - groups.constant;
  [values, slopes, curvatures] = evaluate_batches(groups.group_batches, a(groups.curved), order);
  a(groups.curved) = values;
  at.values = a ./ groups.scale;
  if order > 0
    at.slopes = 1 ./ groups.scale;
    at.slopes(groups.curved) = slopes ./ groups.scale(groups.curved);
  end
  if order > 1
    at.curvatures = curvatures(groups.curvature_places) ./ groups.scale(groups.curved);
    at.reciprocals = curvatures(groups.reciprocal_places);
  end
end

% The value, gradient and Hessian of the weighted sum, as far as the order goes.
function results = total(at, w)
  results = {sum(w .* at.values)};
  if at.order > 0
    results{2} = pull(at, w .* at.slopes);
  end
  if at.order > 1
    [left, right, coefficients] = hessian_terms(at, inner_jacobian(at));
    results{3} = symmetric_sum(left, full(coefficients * w), right);
  end
  results = with_quadratic(at, results);
end

function results = with_quadratic(at, results)
  quadratic = at.groups.quadratic;
  if nnz(quadratic) > 0
    slope = full(quadratic * at.x);
    parts = {at.x' * slope / 2, slope, quadratic};
    results = cellfun(@plus, results, parts(1:numel(results)), 'UniformOutput', false);
  end
end

% The values, Jacobian and Hessians of the groups, as far as the order goes.
function results = each_group(at)
  results = {at.values};
  if at.order > 0
    inner = inner_jacobian(at);
    results{2} = scaling(at.slopes) * inner;
  end
  if at.order > 1
    [left, right, coefficients] = hessian_terms(at, inner);
    results{3} = cell(1, numel(at.values));
    for i = 1:numel(at.values)
      [terms, ~, factors] = find(coefficients(:, i));
      results{3}{i} = symmetric_sum(left(:, terms), factors, right(:, terms));
    end
  end
end

function product = hessian_product(at, w, v)
  groups = at.groups;
  change = w .* push(at, v);
  outer = zeros(size(w));
  outer(groups.curved) = at.curvatures .* (change(groups.curved) .* at.reciprocals) .* at.reciprocals;
  inner = at.element_curvatures .* full(groups.curvature_weights' * (w .* at.slopes));
  product = pull(at, outer) + full(groups.quadratic * v ...
    + groups.left * (inner .* full(groups.right' * v)) + groups.right * (inner .* full(groups.left' * v)));
end

% The Jacobian of a.
function jacobian = inner_jacobian(at)
  jacobian = at.groups.linear + at.groups.slope_weights * scaling(at.element_slopes) * at.groups.gather;
end

% The Jacobian of a, times v.
function product = push(at, v)
  groups = at.groups;
  product = full(groups.linear * v + groups.slope_weights * (at.element_slopes .* full(groups.gather * v)));
end

% The transposed Jacobian of a, times w.
function product = pull(at, w)
  groups = at.groups;
  product = full(groups.linear' * w + groups.gather' * (at.element_slopes .* full(groups.slope_weights' * w)));
end

% Group i's Hessian is symmetric_sum(left, coefficients(:, i), right).
function [left, right, coefficients] = hessian_terms(at, jacobian)
  groups = at.groups;
  gradients = jacobian(groups.curved, :)' * scaling(at.reciprocals);
  left = [groups.left, gradients];
  right = [groups.right, gradients];
  inner = scaling(at.element_curvatures) * groups.curvature_weights' * scaling(at.slopes);
  coefficients = [inner; scaling(at.curvatures / 2) * picking(groups.curved, numel(at.values))];
end

function hessian = symmetric_sum(left, coefficients, right)
  half = left * scaling(coefficients) * right';
  hessian = half + half';
end

function result = scaling(factors)
  count = numel(factors);
  result = sparse((1:count)', (1:count)', factors(:), count, count);
end

% The matrix that takes a vector to its entries at `indices`.
function result = picking(indices, width)
  count = numel(indices);
  result = sparse((1:count)', indices(:), ones(count, 1), count, width);
end

% A matrix's nonzero entries, as columns whatever its shape.
function [down, across, entries] = entries_of(a)
  [down, across, entries] = find(a);
  down = down(:);
  across = across(:);
  entries = entries(:);
end
