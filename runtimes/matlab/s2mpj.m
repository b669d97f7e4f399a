% ---- The conventions of S2MPJ, to the letter ----

function outputs = s2mpj_runtime(read_data, action, args, output_count)
  persistent data
  action = char(action);
  is_setup = any(strcmp(action, {'setup', 'setup_redprec'}));
  if is_setup
    % S2MPJ ignores the parameters that a problem does not have.
    known_data = read_data();
    last = numel(args) - strcmp(action, 'setup_redprec');
    args(numel(known_data.parameter_names) + 1:last) = [];
    [outputs, data] = runtime(@() known_data, action, args, output_count);
    for k = 1:numel(outputs)
      outputs{k} = s2mpj_fields(outputs{k}, data);
    end
    return
  end
  if isempty(data)
    s2mpj_runtime(read_data, 'setup', {}, 1);
  end

  kinds = [data.element_types, data.group_types];
  for k = 1:numel(kinds)
    if strcmp(action, kinds{k}.function_name)
      outputs = type_function(kinds{k}, args{1}, args{2}, max(output_count, 1) - 1);
      return
    end
  end
  if any(strcmp(action, {'e_globs', 'g_globs'}))
    outputs = args(1);  % efpar and gfpar are set from the start.
  elseif any(strcmp(action, {'fx', 'fgx', 'fgHx', 'fHxv'})) && data.nob == 0 && nnz(data.quadratic) == 0
    error('cutegrad:action', 'problem %s has no objective function', data.name);
  elseif strncmp(action, 'c', 1) && data.m == 0
    error('cutegrad:action', 'problem %s has no constraint', data.name);
  else
    outputs = runtime(read_data, action, args, output_count);
  end
end

% pb or pbm, with S2MPJ's names for the types and without the fields that do not apply.
function fields = s2mpj_fields(fields, data)
  has_uses = nnz(data.weights) > 0 || ~isempty(data.group_types);
  has_parameters = @(kinds) any(cellfun(@(kind) ~isempty(kind.parameters), kinds));
  if isfield(fields, 'elftype')
    [fields.efpar, fields.gfpar] = deal(data.efpar', data.gfpar');
    fields.has_globs = double([~isempty(data.efpar), ~isempty(data.gfpar)]);
    for k = 1:numel(data.element_types)
      fields.elftype(data.element_types{k}.members) = {data.element_types{k}.function_name};
    end
    for k = 1:numel(data.group_types)
      fields.grftype(data.group_types{k}.members) = {data.group_types{k}.function_name};
    end
  else
    fields.xtype = fields.xtype';
  end
  applies = {
    {'nle', 'neq', 'nge', 'congrps', 'lincons', 'y0', 'clower', 'cupper', 'cnames', 'ctypes', 'conderlvl'}, data.m > 0
    {'sifpbname'}, ~strcmp(data.sifpbname, data.name)
    {'objlower'}, isfinite(data.objlower)
    {'objupper'}, isfinite(data.objupper)
    {'xtype'}, any(data.xkind > 1)
    {'xscale'}, any(data.xscale ~= 1) && ~data.scales_variables
    {'ranges'}, any(isfinite(data.clower + data.cupper) & data.ckind ~= 2)
    {'A'}, nnz(data.linear) > 0
    {'gconst'}, any(data.gconst)
    {'efpar'}, ~isempty(data.efpar)
    {'gfpar'}, ~isempty(data.gfpar)
    {'elftype', 'elvar', 'enames'}, ~isempty(data.element_types)
    {'elpar'}, has_parameters(data.element_types)
    {'grftype', 'grelt', 'grelw'}, has_uses
    {'grpar'}, has_parameters(data.group_types)
  };
  absent = [{}, applies{~[applies{:, 2}], 1}];
  fields = rmfield(fields, absent(isfield(fields, absent)));
end

% An element or group function, called as NAME('eSQ', variables, index).
function results = type_function(kind, variables, index, order)
  combination = 1;
  if isfield(kind, 'range')
    combination = full(kind.range);
  end
  place = find(kind.members == index);
  if isempty(place) && ~isempty(kind.parameters)
    error('cutegrad:arguments', '%d is not of the type %s, so it has no parameters for it', index, kind.function_name);
  end
  inputs = combination * read_vector(variables, 'the argument', size(combination, 2));
  [f, g, h] = evaluate_batches({make_batch(kind, max([place; 1]))}, inputs, order);
  results = {f};
  if order > 0
    results{2} = combination' * g;
  end
  if order > 1 && ~isfield(kind, 'range')
    results{3} = h(1) * h(2)^2;
  elseif order > 1
    triangle = full(sparse(kind.hessian_rows, kind.hessian_cols, h, kind.arity, kind.arity));
    results{3} = combination' * (triangle + tril(triangle, -1)') * combination;
  end
end
