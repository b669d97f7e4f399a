% Answers the requests in requests.txt, a line each. See ../probe.ts.
1;

function values = flatten(result, v)
  if iscell(result)
    values = cellfun(@(hessian) full(v' * hessian * v), result);
  elseif issparse(result)
    values = full(result * v);
  else
    assert(iscolumn(result) && isreal(result), 'not a real column vector');
    values = result;
  end
end

function [parts, state] = answer(command, name, rest, state)
  parts = {};
  switch command
    case 'setup'
      parameters = num2cell(sscanf(rest, '%f'));
      [state.pb, state.pbm] = feval(name, 'setup', parameters{:});
    case 'redprec'
      parameters = num2cell(sscanf(rest, '%f'));
      [state.pb, state.pbm] = feval(name, 'setup_redprec', parameters{:});
    case 'let'
      state.(name) = reshape(sscanf(rest, '%f'), [], 1) + strcmp(name, 'I');
    case 'call'
      args = cellfun(@(word) state.(word), strsplit(strtrim(rest)), 'UniformOutput', false);
      parts = cell(1, 1 + (name(end) ~= 'v') * sum(ismember(name, 'gJH')));
      [parts{:}] = feval(state.pb.name, name, args{:});
      parts = cellfun(@(part) flatten(part, state.v), parts, 'UniformOutput', false);
    otherwise
      if isfield(state.pb, name)
        field = state.pb.(name);
      else
        field = state.pbm.(name);
      end
      if strcmp(command, 'texts') && ischar(field)
        parts = num2cell(field, 2);
      elseif iscell(field)
        parts = field;
      elseif issparse(field)
        parts = {flatten(field, state.v)};
      else
        parts = {field};
      end
  end
end

state = struct();
requests = fopen('requests.txt');
while ischar(line = fgetl(requests))
  blanks = find([line, ' '] == ' ', 2);
  try
    [parts, state] = answer(line(1:blanks(1) - 1), line(blanks(1) + 1:blanks(2) - 1), line(blanks(2):end), state);
    texts = cellfun(@(part) [' |', sprintf(' %.17g', double(part))], parts, 'UniformOutput', false);
    disp(['ok', texts{:}]);
  catch failure
    disp(['error ', strrep(failure.message, "\n", ' ')]);
  end
end
