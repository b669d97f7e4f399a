% ---- The interface of S2MPJ ----

function [outputs, data] = runtime(read_data, action, args, output_count)
  persistent problem
  action = char(action);
  if any(strcmp(action, {'setup', 'setup_redprec'}))
    problem = prepare(data_for(read_data(), action, args));
  elseif isempty(problem)
    problem = prepare(data_for(read_data(), 'setup', {}));
  end
  data = problem.data;
  objective = problem.objective;
  method = objective.method;
  unit = ones(data.nob, 1);

  % The number of outputs decides how many derivatives are computed, whichever name of a family is used.
  order = max(output_count, 1) - 1;
  switch action
    case {'setup', 'setup_redprec'}
      outputs = {public_fields(data)};
      if output_count > 1
        outputs{2} = structure_fields(data, objective.quadratic);
      end
    case {'fx', 'fgx', 'fgHx'}
      in = read_arguments(problem, action, args, {'x'});
      outputs = method.total(method.expand(objective, in.x, order), unit);
    case 'fHxv'
      in = read_arguments(problem, action, args, {'x', 'v'});
      outputs = {method.hessian_product(method.expand(objective, in.x, 2), unit, in.v)};
    case {'cx', 'cJx', 'cJHx', 'cIx', 'cIJx', 'cIJHx'}
      in = read_arguments(problem, action, args, {'x'});
      outputs = method.each_group(method.expand(in.constraints, in.x, order));
    case {'cJxv', 'cIJxv'}
      in = read_arguments(problem, action, args, {'x', 'v'});
      outputs = {method.product(method.expand(in.constraints, in.x, 1), in.v)};
    case {'cJtxv', 'cIJtxv'}
      in = read_arguments(problem, action, args, {'x', 'w'});
      outputs = {method.transposed_product(method.expand(in.constraints, in.x, 1), in.w)};
    case {'Lxy', 'Lgxy', 'LgHxy', 'LIxy', 'LIgxy', 'LIgHxy'}
      in = read_arguments(problem, action, args, {'x', 'y'});
      f = method.total(method.expand(objective, in.x, order), unit);
      c = method.total(method.expand(in.constraints, in.x, order), in.y);
      outputs = cellfun(method.plus, f, c, 'UniformOutput', false);
    case {'LHxyv', 'LIHxyv'}
      in = read_arguments(problem, action, args, {'x', 'y', 'v'});
      f = method.hessian_product(method.expand(objective, in.x, 2), unit, in.v);
      outputs = {method.plus(f, method.hessian_product(method.expand(in.constraints, in.x, 2), in.y, in.v))};
    otherwise
      error('cutegrad:action', '%s has no action ''%s''', data.name, action);
  end
end

function data = data_for(data, action, args)
  if strcmp(action, 'setup')
    data = data.at_parameters(data, args);
    return
  end
  if isempty(args) || ~isnumeric(args{end}) || ~isscalar(args{end}) || args{end} ~= fix(args{end})
    error('cutegrad:arguments', 'The last argument of ''setup_redprec'' must be a whole number of digits');
  end
  % S2MPJ also takes the nearest number of digits from 1 to 15.
  data = rounded_data(data.at_parameters(data, args(1:end - 1)), max(1, min(15, double(args{end}))));
end

function problem = prepare(data)
  triangle = data.quadratic;
  problem.data = data;
  problem.objective = data.group_set(data, data.objgrps);
  problem.objective.quadratic = triangle + tril(triangle, -1)';
  problem.constraints = data.group_set(data, data.congrps);
end

function check_parameter_count(data, given)
  count = numel(data.parameter_names);
  if numel(given) > count
    error('cutegrad:parameters', '%s has %d parameter(s), but was given %d', data.name, count, numel(given));
  end
end

% A struct of the checked arguments, and of the constraints that they select.
function in = read_arguments(problem, action, args, labels)
  data = problem.data;
  is_restricted = double(any(action == 'I'));
  if numel(args) ~= numel(labels) + is_restricted
    usage = [labels, repmat({'I'}, 1, is_restricted)];
    error('cutegrad:arguments', 'Call it as %s(''%s'', %s)', data.name, action, strjoin(usage, ', '));
  end
  in.constraints = problem.constraints;
  subset = (1:data.m)';
  if is_restricted
    subset = args{end}(:);
    if ~isnumeric(subset) || ~all(ismember(subset, 1:data.m))
      error('cutegrad:arguments', 'I must hold constraint indices, which are whole numbers from 1 to m = %d', data.m);
    end
    in.constraints = data.group_set(data, data.congrps(subset));
  end

  lengths = struct('x', data.n, 'v', data.n, 'w', numel(subset), 'y', numel(subset));
  for k = 1:numel(labels)
    entries = args{k};
    % S2MPJ's MATLAB code takes a multiplier for every constraint, and its manual one for each in I. Both work here.
    if strcmp(labels{k}, 'y') && (numel(entries) == data.m || data.m == 0)
      entries = entries(subset);
    end
    in.(labels{k}) = read_vector(entries, labels{k}, lengths.(labels{k}));
  end
end

function vector = read_vector(entries, label, count)
  if ~isnumeric(entries) || ~isreal(entries) || numel(entries) ~= count
    error('cutegrad:arguments', '%s must hold %d real number(s)', label, count);
  end
  vector = full(double(entries(:)));
end

function pb = public_fields(data)
  pb = copy_fields(data, {'name', 'sifpbname', 'pbclass', 'n', 'm', 'nob', 'nle', 'neq', 'nge', 'objlower', ...
    'objupper', 'x0', 'xlower', 'xupper', 'xscale', 'y0', 'clower', 'cupper'});
  letters = ['r'; 'i'; 'b'];
  pb.xtype = letters(data.xkind);
  pb.lincons = data.lincons';
  pb.xnames = data.xnames';
  pb.cnames = data.grnames(data.congrps)';
  if data.keeps_constraint_format
    relations = {'<=', '==', '>='};
    pb.ctypes = relations(data.ckind');
    pb.ranges = data.clower + data.cupper;
    pb = rmfield(pb, {'clower', 'cupper'});
  end
end

function pbm = structure_fields(data, quadratic)
  pbm = copy_fields(data, {'name', 'gconst', 'gscale'});
  pbm.objgrps = data.objgrps';
  pbm.congrps = data.congrps';
  pbm.A = data.linear;
  if nnz(quadratic) > 0
    pbm.H = quadratic;
  end
  pbm.enames = data.enames';
  pbm.grnames = data.grnames';
  [pbm.elftype, pbm.elpar] = types_by_member(data.element_types, numel(data.enames));
  [pbm.grftype, pbm.grpar] = types_by_member(data.group_types, numel(data.grnames));
  pbm.elvar = cell(size(pbm.enames));
  for k = 1:numel(data.element_types)
    kind = data.element_types{k};
    pbm.elvar(kind.members) = split_rows(by_member(kind, 'variables'));
  end
  [elements, ~, weights] = find(data.weights');
  counts = full(sum(data.weights ~= 0, 2));
  [pbm.grelt, pbm.grelw] = deal(repmat({zeros(1, 0)}, 1, numel(counts)));
  if ~isempty(elements)
    pbm.grelt = mat2cell(reshape(elements, 1, []), 1, counts');
    pbm.grelw = mat2cell(reshape(weights, 1, []), 1, counts');
  end
  if isfield(data, 'ndigs')
    pbm.ndigs = data.ndigs;
  end
  pbm.efpar = [];
  pbm.gfpar = [];
end

function fields = copy_fields(data, keys)
  for k = 1:numel(keys)
    fields.(keys{k}) = data.(keys{k});
  end
  fields.objderlvl = 2;
  fields.conderlvl = 2;
end

function [type_names, parameters] = types_by_member(kinds, count)
  type_names = repmat({'TRIVIAL'}, 1, count);
  parameters = cell(1, count);
  for k = 1:numel(kinds)
    type_names(kinds{k}.members) = {kinds{k}.name};
    parameters(kinds{k}.members) = split_rows(by_member(kinds{k}, 'parameters'));
  end
end

% A cell for each row. num2cell alone will not do, since older MATLAB releases give no cells for empty rows.
function cells = split_rows(entries)
  cells = repmat({zeros(1, 0)}, size(entries, 1), 1);
  if ~isempty(entries)
    cells = num2cell(entries, 2);
  end
end
