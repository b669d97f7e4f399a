function varargout = s2mpjlib(action, varargin)
% Stands in for S2MPJ's library. It was written by cutegrad, whose problem files evaluate themselves.
%
%     s2mpjlib('select', 'C-CSU..-..-2-0')       lists the problems of a class; a third argument names a file for the list
%     [f, g] = s2mpjlib('fgx', pbm, x)           is any action, on the problem that pbm belongs to
%
% A class is a regular expression. A dot in the place of n or m stands for any size. These names also work:
% unconstrained, bound-constrained, fixed-variables, general-constraints, variable-n and variable-m.
  if ~strcmp(action, 'select')
    if isempty(varargin) || ~isstruct(varargin{1})
      error('cutegrad:action', 'Call it as s2mpjlib(''select'', class) or s2mpjlib(action, pbm, ...)');
    end
    [varargout{1:max(nargout, 1)}] = feval(varargin{1}.name, action, varargin{2:end});
  elseif any(strcmp(varargin{1}, {'help', 'h'}))
    help('s2mpjlib');
  else
    select(char(varargin{1}), varargin(2:end));
  end
end

function select(wanted, file_names)
  classes = {'unconstrained', '.-..U'; 'bound-constrained', '.-..B'; 'fixed-variables', '.-..X'; ...
    'general-constraints', '.-..[LNQO]'; 'variable-n', '.-.....-..-V'; 'variable-m', '.-.....-..-[V0-9]+-V'};
  pattern = regexprep(regexprep(wanted, '-\.$', '-[V0-9]*'), '^((?:[^-]*-){3})\.(?=-|$)', '$1[V0-9]+');
  if any(strcmp(wanted, classes(:, 1)))
    pattern = classes{strcmp(wanted, classes(:, 1)), 2};
  end
  folder = fileparts(mfilename('fullpath'));
  listed = regexp(fileread(fullfile(folder, 'list_of_matlab_problems')), '\S+', 'match');
  out = 1;
  if ~isempty(file_names)
    out = fopen(file_names{1}, 'wt');
    if out < 0
      error('cutegrad:arguments', 'cannot write %s', file_names{1});
    end
    closer = onCleanup(@() fclose(out));
  end
  for k = 1:numel(listed)
    text = fileread(fullfile(folder, 'matlab_problems', listed{k}));
    stated = regexp(text, 'classification = ''([^'']*)''', 'tokens', 'once');
    if ~isempty(stated) && ~isempty(regexp(stated{1}, ['^(?:', pattern, ')'], 'once'))
      fprintf(out, '%s\n', listed{k});
    end
  end
end
