% ---- Packed data ----

% Reads a list in which 3(0 1) stands for 0 1 0 1 0 1.
function values = numbers(text)
  opens = find(text == '(');
  closes = [0, find(text == ')')];
  pieces = cell(numel(opens), 1);
  for k = 1:numel(opens)
    head = sscanf(text(closes(k) + 1:opens(k) - 1), '%f');
    pattern = sscanf(text(opens(k) + 1:closes(k + 1) - 1), '%f');
    pieces{k} = [head(1:end - 1); repmat(pattern, head(end), 1)];
  end
  values = reshape(vertcat(pieces{:}, sscanf(text(closes(end) + 1:end), '%f')), [], 1);
end

function values = integers(steps)
  values = cumsum(numbers(steps));
end

% Each name is a counter between the prefix and suffix of its pattern. A negative counter is left out.
function list = names(prefixes, suffixes, patterns, counters)
  list = cell(0, 1);
  if ~isempty(patterns)
    texts = strtrim(cellstr(reshape(sprintf('%10d', counters), 10, [])'));
    texts(counters < 0) = {''};
    list = strcat(reshape(prefixes(patterns), [], 1), texts, reshape(suffixes(patterns), [], 1));
  end
end

function result = matrix(row_indices, column_indices, values, height, width)
  result = sparse(row_indices, column_indices, values, height, width);
end
