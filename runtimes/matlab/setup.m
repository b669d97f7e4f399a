% ---- Setting up at any size ----
%
% set_up runs the SIF file's loops, and adds a row to a table for each card. Here the names in those rows are numbered,
% and the rows are sorted into vectors and matrices.

function value = parameter(s, position, default)
  value = default;
  if position <= numel(s.given)
    value = s.given(position);
  end
end

function value = known(value, name)
  require(~isnan(value), 'the parameter %s is not defined', name);
end

function passes = span(first, last, step)
  if nargin < 3
    step = 1;
  elseif step == 0
    require(false, 'the increment of a loop is 0');
  end
  if (last - first) / step >= 1e8
    require(false, 'a loop would run more than 100000000 times');
  end
  passes = first:step:last;
end

function result = divide(a, b)
  if b == 0
    require(false, 'a parameter is divided by zero');
  end
  result = a / b;
end

function result = quotient(a, b)
  result = fix(divide(a, b)) + 0;  % Adding 0 keeps -0 out of names.
end

function result = truncated(a)
  require(abs(a) < 2^31, '%g is beyond the largest integer', a);
  result = fix(a) + 0;
end

% In single precision, as the Fortran decoder does it. Problems with random data depend on that.
function result = as_real(i)
  result = double(single(i));
end

function result = apply(name, a)
  result = feval(name, a);
  if ~isreal(result) || isnan(result) || (a == 0 && isinf(result))
    require(false, '%s is not defined at %g', name, a);
  end
end

% Reads a real parameter by its name, or with a value sets it. Without arguments, it forgets them all.
% In Octave, a Map takes linear time for each change, but a struct's fields can have any name.
function value = real_array(name, value)
  persistent entries is_octave
  if nargin == 0
    is_octave = exist('OCTAVE_VERSION', 'builtin') > 0;
    entries = struct();
    if ~is_octave
      entries = containers.Map('KeyType', 'char', 'ValueType', 'double');
    end
  elseif nargin == 2 && is_octave
    entries.(name) = value;
  elseif nargin == 2
    entries(name) = value;
  else
    try
      if is_octave
        value = entries.(name);
      else
        value = entries(name);
      end
    catch
      require(false, 'the parameter %s is not defined', name);
    end
  end
end

function require(holds, varargin)
  if ~holds
    error('cutegrad:setup', varargin{:});
  end
end

% The whole of a problem's data, at the given parameters.
function data = assemble(data, given)
  widths = struct('variables', 1, 'variable_kinds', 2, 'variable_scales', 2, 'bounds', 3, 'start', 2, ...
    'quadratic', 3, 'objective_bounds', 2, 'groups', 2, 'group_scales', 2, 'linear', 3, 'combinations', 3, ...
    'constants', 2, 'ranges', 2, 'multipliers', 2, 'elements', 2, 'element_variables', 3, 'element_parameters', 3, ...
    'group_types', 2, 'group_parameters', 3, 'uses', 3);
  tables = fieldnames(widths);
  s = struct('given', read_parameters(data, given), 'default', '', 'unchanged', NaN);
  for k = 1:numel(tables)
    s.(tables{k}) = {};
  end
  try
    real_array();
    s = data.set_up(s);
    real_array();
    for k = 1:numel(tables)
      s.(tables{k}) = vertcat(cell(0, widths.(tables{k})), s.(tables{k}){:});
    end
    data = sort_rows(s, data);
  catch failure
    if ~strcmp(failure.identifier, 'cutegrad:setup')
      rethrow(failure);
    end
    settings = {'its defaults'};
    for k = 1:numel(s.given)
      settings{k} = sprintf('%s = %.15g', data.parameter_names{k}, s.given(k));
    end
    error('cutegrad:parameters', '%s cannot be set up with %s: %s', data.name, strjoin(settings, ', '), failure.message);
  end
end

function values = read_parameters(data, given)
  check_parameter_count(data, given);
  values = zeros(numel(given), 1);
  wanted = {'a finite number', 'an integer below 2^31'};
  for k = 1:numel(given)
    value = NaN;
    if isnumeric(given{k}) && isreal(given{k}) && isscalar(given{k})
      value = full(double(given{k}));
    end
    is_integer = data.parameter_is_integer(k);
    if ~isfinite(value) || (is_integer && (value ~= fix(value) || abs(value) >= 2^31))
      error('cutegrad:parameters', 'the parameter %s of %s takes %s, not %.15g', data.parameter_names{k}, ...
        data.name, wanted{1 + is_integer}, value);
    end
    values(k) = value;
  end
end

% Names, numbered in the order in which they first come, and the row in which each does.
function list = numbering(noun, declared)
  [~, firsts] = unique(declared, 'first');
  firsts = sort(firsts(:));
  list = struct('noun', noun, 'names', {declared(firsts, 1)}, 'count', numel(firsts), 'firsts', firsts);
end

% The numbers of some names. That of the default is one past the last.
function places = find_names(list, wanted)
  places = zeros(0, 1);
  if ~isempty(wanted)
    [is_known, places] = ismember(wanted, [list.names; {''}]);
    require(all(is_known), 'the %s %s is not defined', list.noun, wanted{find(~is_known, 1)});
  end
end

function values = column_of(fields)
  values = reshape([fields{:}], [], 1);
end

% The last value given for each name, or else the last default.
function result = table_vector(table, list, default)
  result = [NaN(list.count, 1); default];
  values = column_of(table(:, 2));
  require(~any(isnan(values)), 'a value is not a number');
  result(find_names(list, table(:, 1))) = values;
  result(isnan(result)) = result(end);
  result = result((1:list.count)');
end

function result = table_matrix(table, down, across)
  result = sparse(find_names(down, table(:, 1)), find_names(across, table(:, 2)), column_of(table(:, 3)), ...
    down.count, across.count);
end

function places = where(tests)
  places = reshape(find(tests), [], 1);
end

function data = sort_rows(s, data)
  declared = numbering('variable', s.variables);
  % An element may bring in a variable of its own, which starts at 0.
  variables = numbering('variable', [declared.names; s.element_variables(:, 3)]);
  groups = numbering('group', s.groups(:, 1));
  elements = numbering('element', s.elements(:, 1));
  require(variables.count > 0, 'it has no variables');
  is_multiplier = ismember(s.start(:, 1), groups.names) & ~ismember(s.start(:, 1), declared.names);
  data.x0 = table_vector(s.start(~is_multiplier, :), variables, 0);
  data.x0(declared.count + 1:end) = 0;
  [data.xlower, data.xupper] = variable_bounds(s.bounds, variables);
  data.xscale = table_vector(s.variable_scales, variables, 1);
  data.xkind = 1 + table_vector(s.variable_kinds, variables, 0);
  data.gscale = table_vector(s.group_scales, groups, 1);
  data.gconst = table_vector(s.constants, groups, 0);

  kinds = s.groups(groups.firsts, 2);
  kinds = reshape(strcmp(kinds, '<=') + 2 * strcmp(kinds, '==') + 3 * strcmp(kinds, '>='), [], 1);
  data.objgrps = where(kinds == 0);
  data.congrps = where(kinds > 0);
  if data.sorts_constraints
    data.congrps = [where(kinds == 1); where(kinds == 2); where(kinds == 3)];
  end
  data.ckind = kinds(data.congrps);
  [data.n, data.m, data.nob] = deal(variables.count, numel(data.congrps), numel(data.objgrps));
  [data.nle, data.neq, data.nge] = deal(sum(kinds == 1), sum(kinds == 2), sum(kinds == 3));
  multipliers = table_vector([s.multipliers; s.start(is_multiplier, :)], groups, 0);
  data.y0 = multipliers(data.congrps);
  ranges = as_bounds(abs(table_vector(s.ranges, groups, Inf)));
  data.clower = choose(data.ckind == 1, 0 - ranges(data.congrps), 0);
  data.cupper = choose(data.ckind == 3, ranges(data.congrps), 0);
  known_bounds = [{'lower', -Inf; 'upper', Inf}; s.objective_bounds];
  known_bounds = as_bounds(table_vector(known_bounds, numbering('bound', known_bounds(:, 1)), 0));
  [data.objlower, data.objupper] = deal(known_bounds(1), known_bounds(2));

  data.weights = table_matrix(s.uses, groups, elements);
  data.linear = linear_part(s, groups, variables);
  quadratic = table_matrix(s.quadratic, variables, variables);
  data.quadratic = tril(quadratic) + triu(quadratic, 1)';
  entries = [nonzeros(data.linear); nonzeros(data.weights); nonzeros(quadratic)];
  require(all(isfinite([data.x0; data.y0; data.gconst; data.gscale; data.xscale; entries])), ...
    'a coefficient or a starting value is not finite');
  require(all([data.gscale; data.xscale]), 'a scale is 0');
  if data.scales_variables
    [down, across, entries] = entries_of(data.linear);
    data.linear = sparse(down, across, entries ./ data.xscale(across), groups.count, data.n);
  end

  type_names = [s.group_types(:, 2); {''}];
  type_rows = [s.group_types(:, 1), reshape(num2cell(1:numel(type_names) - 1), [], 1)];
  group_types = type_names(table_vector(type_rows, groups, numel(type_names)), 1);
  is_linear = cellfun('isempty', group_types);
  is_linear(find_names(groups, s.uses(:, 1))) = false;
  data.lincons = where(is_linear(data.congrps));
  [data.xnames, data.grnames, data.enames] = deal(variables.names, groups.names, elements.names);
  data.group_types = with_members(data.group_types, group_types, groups);
  data.group_types = with_inputs(data.group_types, 'parameters', s.group_parameters, groups, []);
  data.element_types = with_members(data.element_types, s.elements(elements.firsts, 2), elements);
  data.element_types = with_inputs(data.element_types, 'parameters', s.element_parameters, elements, []);
  data.element_types = with_inputs(data.element_types, 'variables', s.element_variables, elements, variables);
end

function values = as_bounds(values)
  values(values >= 1e20) = Inf;
  values(values <= -1e20) = -Inf;
end

function [lower, upper] = variable_bounds(table, variables)
  % The last row is the default. NaN stands for a bound that follows it.
  bounds = [NaN(variables.count, 2); 0, Inf];
  places = find_names(variables, table(:, 1));
  cards = [column_of(table(:, 2)), column_of(table(:, 3))];
  for k = 1:numel(places)
    card = cards(k, :);
    is_set = ~isnan(card);
    % While the bounds are still [0, Inf), SIF takes either half of (-Inf, 0] for the whole.
    if sum(is_set) == 1 && any(card == [-Inf, 0])
      present = bounds(places(k), :);
      if all(present == [0, Inf] | (isnan(present) & bounds(end, :) == [0, Inf]))
        bounds(places(k), :) = [-Inf, 0];
      end
    end
    bounds(places(k), is_set) = card(is_set);
  end
  lower = as_bounds(choose(isnan(bounds(1:end - 1, 1)), bounds(end, 1), bounds(1:end - 1, 1)));
  upper = as_bounds(choose(isnan(bounds(1:end - 1, 2)), bounds(end, 2), bounds(1:end - 1, 2)));
end

function linear = linear_part(s, groups, variables)
  combinations = table_matrix(s.combinations, groups, groups);
  require(nnz(triu(combinations)) == 0, 'a D card must make a new group out of earlier ones');
  linear = table_matrix(s.linear, groups, variables);
  added = linear;
  while nnz(combinations) > 0 && nnz(added) > 0
    added = combinations * added;
    linear = linear + added;
  end
end

% The types that are in use, each with its members.
function used = with_members(kinds, type_names, owners)
  used = {};
  is_defined = cellfun('isempty', type_names);
  for k = 1:numel(kinds)
    kinds{k}.members = where(strcmp(type_names, kinds{k}.name));
    is_defined(kinds{k}.members) = true;
    if ~isempty(kinds{k}.members)
      used{end + 1} = kinds{k};
    end
  end
  first = find(~is_defined, 1);
  require(isempty(first), 'the type %s of %s has no usable definition', type_names{first}, owners.names{first});
end

% Gives each type its members' variables or parameters.
function kinds = with_inputs(kinds, key, table, owners, variables)
  places = find_names(owners, table(:, 1));
  if isempty(variables)
    values = column_of(table(:, 3));
  else
    values = find_names(variables, table(:, 3));
  end
  for k = 1:numel(kinds)
    members = kinds{k}.members;
    formals = kinds{k}.(['formal_', key]);
    entries = zeros(numel(members), numel(formals));
    for j = 1:numel(formals)
      chosen = where(strcmp(table(:, 2), formals{j}));
      by_owner = NaN(owners.count, 1);
      by_owner(places(chosen)) = values(chosen);
      entries(:, j) = by_owner(members);
      faulty = [members(where(isnan(entries(:, j)))); places(chosen(where(by_owner(places(chosen)) ~= values(chosen))))];
      if ~isempty(faulty)
        require(false, 'the %s %s needs one value for %s', owners.noun, owners.names{faulty(1)}, formals{j});
      end
    end
    kinds{k}.(key) = entries(:);
  end
end
