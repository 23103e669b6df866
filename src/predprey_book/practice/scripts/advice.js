// What to do about the errors that students meet most, where Python's own words do not say.
"use strict";
predprey.advice = (error) =>
  [
    [
      /^ModuleNotFoundError/,
      "This page has NumPy and predprey, but not pandas, SciPy or matplotlib. " +
        "Use simulate.runs for arrays and plot for charts, or download your code as a notebook.",
    ],
    [/^OSError: \[Errno 29\]/, "input() cannot be used on this page. Write the value in the code."],
    [/plot\(\) takes 1 positional/, "Give the values first, and name the rest, as in plot(growth, x=N)."],
    [/tuple indices must be/, "Take a part of the result by its name first, as in runs.states or grid.mode."],
    [
      /truth value of an array|ufunc 'bitwise_(and|or)'/,
      "To test every run at once, use & or | with brackets, as in (a > 0) & (b > 0). " +
        "In place of max and min, use np.maximum and np.minimum.",
    ],
    [/unsupported operand.*'list'|not supported between.*'list'/, "Turn the list into an array, with np.array."],
    [
      /^RecursionError|^Python has crashed.*(call stack|recursion)/,
      "A function keeps calling itself. Give it a case in which it stops, or use a loop.",
    ],
    [
      /^MemoryError|^Python has crashed|array is too big|Maximum allowed (dimension|size)|index-sized integer/,
      "The code may need more memory than a page has. Use fewer runs or steps, and look for a list that grows for ever.",
    ],
    [
      /Cannot cast .*'int64'.* to .*'int32'|too large to convert to C long/,
      "On this page, that takes whole numbers only up to about 2 billion. For dice, make rng = " +
        "np.random.default_rng() and use rng.binomial. For an array, add dtype=np.int64.",
    ],
    [/Instance is frozen/, "Parameters cannot be changed. Make a changed copy, as in usual.replace(name=value)."],
    [/Parameters, not <class/, "Add the brackets, as in Parameters()."],
    [
      /^SyntaxError: invalid character '[“”‘’]/,
      "Your keyboard has curled a quotation mark. Python needs straight ones.",
    ],
  ].find(([pattern]) => pattern.test(error))?.[1] ?? "";
