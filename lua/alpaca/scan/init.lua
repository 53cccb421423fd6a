--- Scans over one or two axes.
require("alpaca.native").read_catalogue_ahead() -- while the modules below are compiled

local Criterion = require("alpaca.statistics.criterion")
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local definition = require("alpaca.scan.definition")
local native = require("alpaca.native")
local observables = require("alpaca.observables")
local points = require("alpaca.scan.points")
local progress = require("alpaca.support.progress")
local provenance = require("alpaca.support.provenance")
local request = require("alpaca.statistics.request")
local tables = require("alpaca.support.tables")
local usage = require("alpaca.biblio.usage")

--- Every observable but `mixing_angles` is a method, with the scan's own ma, couplings, fa and br_dark.
---@class alpaca.Scan
---@field x alpaca.Array of shape (#y, #x), or (#x) with one axis
---@field y? alpaca.Array
local Scan = {}
local metatable = { __index = Scan, __name = "Scan" }

local scan = { methods = Scan }

local state_of = tables.weak()

---@param value any
---@return { definition: alpaca.Definition, axes: table[], inputs: table, cited: table, origin: alpaca.Provenance }?
function scan.state(value)
  return state_of[value]
end

local function read_axis(axis, label)
  check.that(check.is_plain(axis) and #axis == 2, axis, label, "an axis { name, values }")
  check.pair(axis, "the axis " .. label)
  local name = definition.name_of(axis[1])
  local values, shape, element = native.values(axis[2], ("the values of '%s'"):format(name))
  if
    #shape ~= 1
    or shape[1] == 0
    or element ~= "real"
    or not check.is_finite(native.array_max(values) - native.array_min(values))
  then
    check.fail("the values of '%s' must be a list of finite real numbers", name)
  end
  return { name = name, values = values }
end

local function describe_model(read)
  local given = tables.merged(read.given, read.frame)
  local constants = tables.map(tables.keys(given), function(name)
    local kind = type(given[name])
    local other = kind == "function" and "a function" or "a matrix"
    return ("%s = %s"):format(name, kind == "number" and ("%.10g"):format(given[name]) or other)
  end)
  return read.source.name
    .. (#constants > 0 and (" (%s)"):format(table.concat(constants, ", ")) or "")
end

--- A scan. `x` and perhaps `y` are `{ name, values }`. `model` is a model, couplings, a benchmark or
--- a function of the point that returns couplings. Each of ma, fa, scale, br_dark and the model's
--- parameters is an axis, a constant, or a function of the point; an axis may also be a helper that
--- only functions read. `scale` is 4π fa by default, and at least the electroweak scale.
---@param keywords table
---@return alpaca.Scan
---@usage alpaca.Scan { model = alpaca.uvmodels.QED_DFSZ, beta = math.pi / 4,
---  x = { "ma", alpaca.geomspace(0.01, 10, 50) }, y = { "fa", alpaca.geomspace(1e3, 1e9, 50) } }
function scan.Scan(keywords)
  local rest = tables.merged(check.table(keywords, "the definition of a Scan"))
  rest.x, rest.y = nil, nil
  if rest.model == nil then
    rest.model, rest[1] = rest[1], nil
  end
  local axes =
    { read_axis(keywords.x, "x"), keywords.y ~= nil and read_axis(keywords.y, "y") or nil }
  local read = definition.read(
    rest,
    tables.map(axes, function(axis)
      return axis.name
    end)
  )
  local x, y = axes[1], axes[2]
  local object = { x = native.values(x.values, "x") }
  local varied = { [x.name] = { rows = 1, columns = #x.values, list = x.values:totable() } }
  if y then
    object.x, object.y = require("alpaca.arrays.basics").meshgrid(x.values, y.values)
    varied[y.name] = { rows = #y.values, columns = 1, list = y.values:totable() }
  end

  local bar <close> = progress.bar("couplings")
  local guard, cited = usage.open(true)
  local _ <close> = guard
  local inputs, used = points.resolve(read, varied, object.x.shape, bar.update)
  points.check_all_used(read, used)
  state_of[object] = {
    definition = read,
    axes = axes,
    inputs = inputs,
    cited = cited,
    origin = { model = describe_model(read), axes = axes },
  }
  return setmetatable(object, metatable)
end
call.publish_plain(scan, "Scan")

-- Loaded on first use, since most scans want only the statistics.
local function family(name)
  return require("alpaca.observables." .. name)
end

-- Calls `f` with the leading arguments by position, and the scan's own as keywords.
local function evaluate(self, f, leading, options)
  local state, callback = state_of[self], options.callback
  local bar <close> = progress.bar("scan")
  if bar.update and (callback == nil or type(callback) == "function") then
    options.callback = function(done, total)
      bar.update(done, total)
      return callback and callback(done, total)
    end
  end
  local arguments = tables.merged(leading, state.inputs, options)
  if not call.published[f].signature.places.br_dark then
    arguments.br_dark = nil
  end
  usage.replay(state.cited)
  return provenance.note(f(arguments), state.origin)
end

--- A width in GeV at every point.
---@param transition string|alpaca.Observable
---@param options? alpaca.EvaluationOptions
---@return alpaca.Array
---@usage scan:decay_width("a")
function Scan:decay_width(transition, options)
  return evaluate(self, observables.decay_width, { transition }, options)
end

--- A branching ratio at every point.
---@param transition string|alpaca.Observable
---@param options? alpaca.EvaluationOptions
---@return alpaca.Array
---@usage scan:branching_ratio("B+ -> K+ a")
function Scan:branching_ratio(transition, options)
  return evaluate(self, observables.branching_ratio, { transition }, options)
end

--- A cross section in pb at every point.
---@param transition string|alpaca.Observable
---@param s number GeV²
---@param options? alpaca.EvaluationOptions
---@return alpaca.Array
---@usage scan:cross_section("e e -> gamma a", 10.58 ^ 2)
function Scan:cross_section(transition, s, options)
  return evaluate(self, observables.cross_section, { transition, s = s }, options)
end

--- A production strength in 1/GeV² at every point.
---@param transition string|alpaca.Observable
---@param options? alpaca.EvaluationOptions
---@return alpaca.Array
---@usage scan:production_strength("gamma gamma -> gamma gamma")
function Scan:production_strength(transition, options)
  return evaluate(self, family("colliders").production_strength, { transition }, options)
end

--- A mixing observable at every point.
---@param obs string|alpaca.Observable
---@param options? alpaca.EvaluationOptions
---@return alpaca.Array
---@usage scan:meson_mixing("delta_mBs")
function Scan:meson_mixing(obs, options)
  return evaluate(self, observables.meson_mixing, { obs }, options)
end

--- A lepton's g − 2 or electric dipole moment, or the conversion of muonium, at every point. The
--- moments depend on the scan's `scale`.
---@param obs string|alpaca.Observable
---@param options? alpaca.EvaluationOptions
---@return alpaca.Array
---@usage scan:lepton_observable("delta_a_mu")
function Scan:lepton_observable(obs, options)
  return evaluate(self, family("precision").lepton_observable, { obs }, options)
end

--- The events in a beam dump or a forward detector at every point.
---@param experiment string|table a name, or a whole entry
---@param options? alpaca.CountOptions
---@return alpaca.Array
---@usage scan:event_count("CHARM")
function Scan:event_count(experiment, options)
  return evaluate(self, family("beam_dumps").event_count, { experiment }, options)
end

--- cτ in cm at every point.
---@param options? alpaca.EvaluationOptions
---@return alpaca.Array
---@usage scan:decay_length()
function Scan:decay_length(options)
  return evaluate(self, observables.decay_length, {}, options)
end

--- The widths of all channels in GeV, by name.
---@param options? alpaca.EvaluationOptions
---@return table<string, alpaca.Array>
---@usage scan:alp_channels_decay_widths()["a -> hadrons"]
function Scan:alp_channels_decay_widths(options)
  return evaluate(self, observables.alp_channels_decay_widths, {}, options)
end

--- The branching ratios of all channels, by name.
---@param options? alpaca.EvaluationOptions
---@return table<string, alpaca.Array>
---@usage scan:alp_channels_branching_ratios()["a -> muon muon"]
function Scan:alp_channels_branching_ratios(options)
  return evaluate(self, observables.alp_channels_branching_ratios, {}, options)
end

--- g_agg in 1/GeV, g_ae, g_amu, g_ap and g_an at every point.
---@param options? alpaca.EvaluationOptions
---@return table<alpaca.EffectiveName, alpaca.Array>
---@usage scan:effective_couplings().g_agg
function Scan:effective_couplings(options)
  return evaluate(self, family("astrophysics").effective_couplings, {}, options)
end

--- The signal of a star at every point.
---@param observable string|alpaca.Observable
---@param options? alpaca.EvaluationOptions
---@return alpaca.Array
---@usage scan:stellar_signal("SN_deposition")
function Scan:stellar_signal(observable, options)
  return evaluate(self, family("astrophysics").stellar_signal, { observable }, options)
end

--- The χ² of each sector at every point.
---@param transitions alpaca.Transitions
---@param options? alpaca.Chi2Options and min_probability
---@return alpaca.ChiSquaredList
---@usage scan:get_chi2("all")
function Scan:get_chi2(transitions, options)
  local chi2 = evaluate(self, require("alpaca.statistics").get_chi2, { transitions }, options)
  local evaluation = require("alpaca.statistics.results").all_parts(chi2)[1].evaluation
  evaluation.provenance, evaluation.cited = state_of[self].origin, state_of[self].cited
  evaluation.definition = state_of[self].definition
  return chi2
end

--- For each x, the list of the intervals of y that are excluded. The grid brackets their edges, and
--- a root finder refines them to a relative 1e-4.
---@param transitions alpaca.Transitions
---@param sigma? number 2 by default; not for the statistic "ratio", which takes `cl`
---@param options? alpaca.Chi2Options and min_probability
---@return alpaca.Interval[][]
---@usage scan:limit("BKinv", { sigma = 2 })[1]
function Scan:limit(transitions, sigma, options)
  local state = state_of[self]
  if #state.axes ~= 2 then
    check.fail("limit needs a scan with two axes")
  end
  local threshold = Criterion.read(options.statistic, options.cl):threshold(sigma)
  return require("alpaca.scan.limit").find(state, self:get_chi2(transitions, options), threshold)
end

call.publish_methods(Scan, scan.state, {
  decay_width = { required = 1, keywords = call.EVALUATION },
  branching_ratio = { required = 1, keywords = call.EVALUATION },
  cross_section = { required = 2, keywords = call.EVALUATION },
  production_strength = { required = 1, keywords = call.EVALUATION },
  meson_mixing = { required = 1, keywords = call.EVALUATION, aliases = { transition = "obs" } },
  lepton_observable = { required = 1, keywords = call.EVALUATION, aliases = { transition = "obs" } },
  event_count = { required = 1, keywords = call.EVENT_COUNT, never_keywords = "dump" },
  decay_length = { keywords = call.EVALUATION },
  alp_channels_decay_widths = { keywords = call.EVALUATION },
  alp_channels_branching_ratios = { keywords = call.EVALUATION },
  effective_couplings = { keywords = call.EVALUATION },
  stellar_signal = {
    required = 1,
    keywords = call.EVALUATION,
    aliases = { transition = "observable" },
  },
  get_chi2 = { required = 1, keywords = request.OPTIONS },
  limit = { required = 1, keywords = request.OPTIONS },
})

function metatable.__newindex(_, key)
  check.fail("a Scan cannot be changed; make a new one with another '%s'", key)
end

function metatable.__tostring(object)
  local state = state_of[object] or check.fail("expected a Scan")
  local lines = tables.map(state.axes, function(axis, i)
    return ("  %s: %s from %g to %g, %d values"):format(
      i == 1 and "x" or "y",
      axis.name,
      axis.values[1],
      axis.values[#axis.values],
      #axis.values
    )
  end)
  return ("Scan of %s\n%s"):format(state.origin.model, table.concat(lines, "\n"))
end

return scan
