% Uses a folder from --s2mpj as code written for S2MPJ would. See ../s2mpj.test.ts.
addpath(pwd, 'matlab_problems');
[plain, plain_structure] = ROSENBR('setup', 7);
[rich, rich_structure] = TEST('setup', 6);
fields = {'clower', 'cupper', 'y0', 'lincons', 'nle', 'xtype', 'xscale'};
structure = {'congrps', 'H', 'elpar', 'grpar', 'efpar'};
assert(~any([isfield(plain, fields), isfield(plain_structure, structure)]));
assert(all([isfield(rich, fields), isfield(rich_structure, structure)]));
assert(strncmp(plain.pbclass, 'C-CSU', 5) && rich_structure.efpar == 1 / 3);
assert(rich_structure.elftype([1, end]), {'eGAP', 'en3pD'});

[f, g, H] = TEST('eGAP', [3; 1], 1);
assert([f; g; H(:)], 1.5 * [sin(1); cos(1) * [1; -2]; -sin(1) * [1; -2; -2; 4]], 1e-15);
[f, g, H] = TEST('gPOWER', 3, 1);
assert([f, g, H], [18, 12, 4]);
assert(s2mpjlib('fx', plain_structure, plain.x0), 24.2, 1e-14);
[~, rounded] = ROSENBR('setup_redprec', 2);
assert([rounded.ndigs, ROSENBR('fx', plain.x0)], [2, 21]);
s2mpjlib('select', 'C-CSU..-..-.-0', 'chosen');
