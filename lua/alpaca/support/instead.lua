--- What to use in place of a well-known name of NumPy, matplotlib or ALPaca that is not here.
--- Each row has such names, and the advice.
local instead = {}

local function by_name(rows)
  local advice = {}
  for _, row in ipairs(rows) do
    for name in row[1]:gmatch("%S+") do
      advice[name] = row[2]:gsub("@", name)
    end
  end
  return advice
end

-- stylua: ignore
instead.numpy = by_name({
  { "pi", "math.pi" }, { "e", "math.exp(1)" }, { "inf", "math.huge" }, { "nan", "0 / 0" },
  { "asarray copy", "alpaca.array(a)" }, { "tolist", "a:totable()" }, { "ravel", "a:flatten()" },
  { "T swapaxes", "a:transpose()" }, { "size", "#a:flatten(), or #a for the first axis" },
  { "ndim", "#a.shape" }, { "len", "#a" }, { "shape", "a.shape" }, { "item", "a[i]" },
  { "dtype astype float64", "the array as it is: its numbers are doubles" },
  { "squeeze expand_dims newaxis atleast_1d atleast_2d", "a:reshape(...)" },
  { "empty", "alpaca.zeros(shape)" }, { "identity", "alpaca.eye(n)" },
  { "zeros_like empty_like", "alpaca.zeros(a.shape)" }, { "ones_like", "alpaca.ones(a.shape)" },
  { "full_like fill", "alpaca.full(a.shape, value)" }, { "broadcast_to", "alpaca.full(shape, a)" },
  { "append insert hstack tile repeat r_", "alpaca.concatenate({ a, b }, axis)" },
  { "vstack row_stack", "alpaca.stack { a, b } for rows, or alpaca.concatenate { a, b }" },
  { "column_stack dstack c_", "alpaca.stack({ a, b }, -1)" }, { "mgrid ogrid", "alpaca.meshgrid(x, y)" },
  { "flip flipud fliplr", "a:slice { #a, 1, -1 }" },
  { "slicing split array_split delete roll", "a:slice { first, last } or a:take(indices)" },
  { "compress extract", "a:select(condition)" },
  { "nonzero flatnonzero argwhere", "alpaca.arange(1, #a + 1):select(condition)" },
  { "count_nonzero", "a:not_equal(0):sum()" }, { "searchsorted digitize", "a:less(x):sum() + 1" },
  { "logical_and", "a & b" }, { "logical_or", "a | b" }, { "logical_not", "~a" },
  { "lt", "a:less(b)" }, { "le", "a:less_equal(b)" }, { "gt", "a:greater(b)" },
  { "ge", "a:greater_equal(b)" }, { "eq", "a:equal(b)" }, { "ne", "a:not_equal(b)" },
  { "isinf", "a:abs():equal(math.huge)" }, { "array_equal", "a == b" },
  { "isclose allclose", "(a - b):abs():less(tolerance), and then :all()" },
  { "nan_to_num", "alpaca.where(a:isnan(), 0, a)" }, { "amin", "a:min()" }, { "amax", "a:max()" },
  { "nanmin nanmax nansum nanmean nanargmin nanargmax",
    "a:select(~a:isnan()), and then :min(), :max(), :sum() or :mean()" },
  { "average", "a:mean(), or (a * weights):sum() / weights:sum()" }, { "ptp", "a:max() - a:min()" },
  { "var", "((a - a:mean()) ^ 2):mean()" }, { "std", "((a - a:mean()) ^ 2):mean() ^ 0.5" },
  { "median percentile quantile unique", "alpaca.sort(a), and pick from that" },
  { "cumprod", "a:log():cumsum():exp()" }, { "gradient", "y:diff() / x:diff()" },
  { "trapz trapezoid", "(x:diff() * (y:slice { 2 } - y:diff() / 2)):sum()" },
  { "matmul inner", "alpaca.dot(a, b)" }, { "vdot", "alpaca.dot(a:conj(), b)" },
  { "outer", "a:reshape(-1, 1) * b" }, { "trace diagonal", "(a * alpaca.eye(#a)):sum(1), the diagonal" },
  { "power pow", "a ^ b" }, { "square", "a ^ 2" }, { "cbrt", "a ^ (1 / 3)" },
  { "add subtract multiply divide", "the operators + - * /" }, { "hypot", "(a ^ 2 + b ^ 2) ^ 0.5" },
  { "absolute fabs", "alpaca.abs" }, { "conjugate", "alpaca.conj" }, { "around rint", "alpaca.round" },
  { "arcsin", "alpaca.asin" }, { "arccos", "alpaca.acos" }, { "arctan", "alpaca.atan" },
  { "arctan2", "alpaca.angle(alpaca.complex(x, y))" }, { "log2", "alpaca.log(a) / math.log(2)" },
  { "log1p expm1 sinh cosh tanh", "alpaca.exp and alpaca.log" }, { "floor ceil", "a:map(math.@)" },
  { "radians deg2rad", "a * math.pi / 180" }, { "degrees rad2deg", "a * 180 / math.pi" },
  { "sign", "a:greater(0) - a:less(0)" }, { "heaviside", "a:greater(0)" },
  { "mod vectorize apply_along_axis", "a:map(function(x) ... end)" }, { "random", "math.random" },
  { "savetxt save savez", "alpaca.export.csv(a, path) or alpaca.export.npy(a, path)" },
  { "loadtxt genfromtxt load", "io.lines(path), alpaca.json.load(path), or for a limit ax:overlay(path)" },
  { "interp linalg polyfit histogram einsum fft", "alpaca.export.npy(a, path), and NumPy itself" },
})

-- stylua: ignore
instead.axes = by_name({
  { "errorbar", "ax:scatter(x, y), and ax:plot({ x, x }, { low, high }) for each bar" },
  { "bar barh hist stairs", "ax:fill_between or ax:fill" }, { "step", "ax:plot, with each x twice" },
  { "imshow pcolor matshow hist2d hexbin", "ax:pcolormesh(x, y, z)" },
  { "tricontour tricontourf", "ax:contour or ax:contourf, on a grid" },
  { "annotate clabel", "ax:text(x, y, s), and ax:plot for a pointer" }, { "arrow quiver axline", "ax:plot" },
  { "hlines", "ax:axhline(y) or ax:plot" }, { "vlines", "ax:axvline(x) or ax:plot" },
  { "grid", "ax:axvline and ax:axhline, with { color = \"0.8\" }" },
  { "fill_betweenx add_patch add_artist stackplot", "ax:fill(x, y)" },
  { "twinx twiny secondary_xaxis secondary_yaxis inset_axes", "a second panel of plotting.subplots" },
  { "sharex sharey label_outer", "plotting.subplots(rows, columns, { sharex = true, sharey = true })" },
  { "set", "ax:set_xlabel, ax:set_xlim, ax:set_xscale and their like" },
  { "xlabel ylabel xlim ylim xscale yscale xticks yticks title", "ax:set_@" },
  { "axis get_xlim get_ylim margins autoscale set_xbound set_ybound", "ax:set_xlim and ax:set_ylim" },
  { "xaxis yaxis minorticks_on minorticks_off ticklabel_format locator_params get_xticks get_yticks spines",
    "ax:set_xticks(ticks, labels), ax:set_yticks and ax:tick_params" },
  { "set_aspect set_box_aspect set_position", "figure:set_size_inches(w, h)" },
  { "set_axis_off set_visible", "ax:remove()" }, { "cla clear", "a new plotting.figure():gca()" },
  { "savefig show", 'ax:save("plot.pdf")' }, { "get_figure", "ax.figure" },
  { "transAxes", 'transform = "axes"' }, { "get_legend_handles_labels", "the keyword label, and ax:legend()" },
})

-- stylua: ignore
instead.figure = by_name({
  { "add_subplot add_axes add_gridspec subplots subplot_mosaic", "plotting.subplots(rows, columns)" },
  { "colorbar", "ax:colorbar { label = text }" }, { "legend", "ax:legend()" },
  { "text", 'ax:text(x, y, s, { transform = "axes" })' },
  { "supxlabel supylabel", "ax:set_xlabel and ax:set_ylabel" },
  { "subplots_adjust set_figwidth set_figheight align_labels", "figure:set_size_inches(w, h); margins fit themselves" },
  { "show set_dpi", 'figure:save("plot.png", { dpi = 200 })' }, { "get_axes", "figure.axes" },
  { "clf clear close", "a new plotting.figure()" }, { "delaxes", "ax:remove()" },
})

-- stylua: ignore
instead.pyplot = by_name({
  { "plot loglog semilogx semilogy scatter contour contourf pcolormesh fill fill_between text legend colorbar "
    .. "axvline axhline axvspan axhspan tick_params", "ax:@, of ax = plotting.figure():gca()" },
  { "savefig show", 'ax:save("plot.pdf"), of ax = plotting.figure():gca()' },
  { "gca gcf subplot", "plotting.figure():gca() or plotting.subplots(rows, columns)" },
  { "suptitle tight_layout", "figure:@" }, { "mpl plotly", "alpaca.plotting itself; .html gives a page" },
  { "rc rcParams style", "the keywords of each call, such as fontsize and lw" },
  { "close", "nothing: a figure is only a record" },
})

-- stylua: ignore
instead.keywords = by_name({
  { "zorder", "the order of the calls: areas lie under lines, markers and text" },
  { "edgecolor edgecolors hatch", "ax:plot for an outline" },
  { "markerfacecolor markeredgecolor mfc mec labelcolor colors", "color" },
  { "linewidths", "lw" }, { "linestyles dashes", "ls" }, { "cmap", "colors, or ax:pcolormesh" },
  { "where", "alpaca.where(condition, y, 0 / 0)" }, { "drawstyle", "each x twice" },
  { "fontweight weight", "\\textbf{...} in the label" }, { "fontdict prop", "fontsize" },
  { "extend", "a last level far beyond the data" }, { "keepdims", "a:reshape(...) afterwards" },
  { "endpoint", "a:slice { 1, #a - 1 } afterwards" }, { "indexing", "a:transpose() afterwards" },
  { "layout constrained_layout tight_layout labelpad pad", "nothing: margins fit themselves" },
  { "gridspec_kw width_ratios height_ratios", "figsize: all panels have one size" },
  { "fontsize", "ax:tick_params { labelsize = 10 } for ticks, and ax:set_xlabel(text, 16) for a label" },
  { "minor which direction length", "ax:set_xticks(ticks, labels); ticks point inward" },
  { "squeeze", "the flat list of axes as it is" },
})

return instead
