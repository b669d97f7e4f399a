% The cutegrad runtime for MATLAB and Octave. Each exported file has the parts of it that it needs.
%
% A group's value is F(a) / scale, where a = linear * x + weights * elements(x) - constant. A kernel evaluates all the
% elements or groups of one type at once, and products with sparse matrices do the rest of the chain rule.
% Every list is a column, even an empty one.
