% ---- The interface of S2MPJ ----

function outputs = runtime(read_data, action, args, output_count)
  persistent problem
  if isempty(problem)
    problem = prepare(read_data());
  end
  data = problem.data;
  action = char(action);

  % The number of outputs decides how many derivatives are computed, whichever name of a family is used.
  order = max(output_count, 1) - 1;
  switch action
    case 'setup'
      check_parameters(data, args);
      outputs = {public_fields(data)};
      if output_count > 1
        outputs{2} = structure_fields(data, problem.objective.quadratic);
      end
    case {'fx', 'fgx', 'fgHx'}
      in = read_arguments(problem, action, args, {'x'});
      outputs = total(expand(problem.objective, in.x, order), ones(data.nob, 1));
    case 'fHxv'
      in = read_arguments(problem, action, args, {'x', 'v'});
      outputs = {hessian_product(expand(problem.objective, in.x, 2), ones(data.nob, 1), in.v)};
    case {'cx', 'cJx', 'cJHx', 'cIx', 'cIJx', 'cIJHx'}
      in = read_arguments(problem, action, args, {'x'});
      outputs = each_group(expand(in.constraints, in.x, order));
    case {'cJxv', 'cIJxv'}
      in = read_arguments(problem, action, args, {'x', 'v'});
      at = expand(in.constraints, in.x, 1);
      outputs = {at.slopes .* push(at, in.v)};
    case {'cJtxv', 'cIJtxv'}
      in = read_arguments(problem, action, args, {'x', 'w'});
      at = expand(in.constraints, in.x, 1);
      outputs = {pull(at, in.w .* at.slopes)};
    case {'Lxy', 'Lgxy', 'LgHxy', 'LIxy', 'LIgxy', 'LIgHxy'}
      in = read_arguments(problem, action, args, {'x', 'y'});
      f = total(expand(problem.objective, in.x, order), ones(data.nob, 1));
      c = total(expand(in.constraints, in.x, order), in.y);
      outputs = cellfun(@plus, f, c, 'UniformOutput', false);
    case {'LHxyv', 'LIHxyv'}
      in = read_arguments(problem, action, args, {'x', 'y', 'v'});
      f = hessian_product(expand(problem.objective, in.x, 2), ones(data.nob, 1), in.v);
      outputs = {f + hessian_product(expand(in.constraints, in.x, 2), in.y, in.v)};
    otherwise
      error('cutegrad:action', '%s has no action ''%s''', data.name, action);
  end
end

function problem = prepare(data)
  triangle = data.quadratic;
  problem.data = data;
  problem.objective = group_set(data, data.objgrps);
  problem.objective.quadratic = triangle + tril(triangle, -1)';
  problem.constraints = group_set(data, data.congrps);
end

function check_parameters(data, given)
  exported = data.parameter_values;
  if numel(given) > numel(exported)
    error('cutegrad:parameters', '%s has %d parameter(s), but was given %d', data.name, numel(exported), numel(given));
  end
  wanted = exported;
  for k = 1:numel(given)
    wanted(k) = read_vector(given{k}, data.parameter_names{k}, 1);
  end
  if ~isequal(wanted, exported)
    error('cutegrad:parameters', '%s was exported with%s. For other values, export it again: %s%s', data.name, ...
      parameter_flags(data, exported), data.command, parameter_flags(data, wanted));
  end
end

function flags = parameter_flags(data, values)
  flags = '';
  for k = 1:numel(values)
    text = sprintf('%.15g', values(k));
    if str2double(text) ~= values(k)
      text = sprintf('%.17g', values(k));
    end
    flags = sprintf('%s --param %s=%s', flags, data.parameter_names{k}, text);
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
    in.constraints = group_set(data, data.congrps(subset));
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
    pbm.elvar(kind.members) = num2cell(by_member(kind, 'variables'), 2);
  end
  [elements, ~, weights] = find(data.weights');
  counts = full(sum(data.weights ~= 0, 2));
  pbm.grelt = mat2cell(reshape(elements, 1, []), 1, counts);
  pbm.grelw = mat2cell(reshape(weights, 1, []), 1, counts);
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
    parameters(kinds{k}.members) = num2cell(by_member(kinds{k}, 'parameters'), 2);
  end
end
