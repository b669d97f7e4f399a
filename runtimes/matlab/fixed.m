% ---- A problem of one size ----

% The data, if the given parameters are those that they were exported at.
function data = check_parameters(data, given)
  check_parameter_count(data, given);
  exported = data.parameter_values;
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
