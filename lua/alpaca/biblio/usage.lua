--- What the calculations so far have used. Recording is cheap; the keys are worked out on request.
---
--- A subject is a table with a method `sources(lightest, heaviest)`. What it cites only grows with
--- the range of masses, so each subject keeps one range.
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local usage = {}

--- The innermost open context is the last.
---@type table<table, number[]>[]
usage.contexts = { {} }

---@param subject { sources: fun(self: table, lightest: number, heaviest: number): string[] }
---@param lightest? number
---@param heaviest? number
---@param context? table
function usage.record(subject, lightest, heaviest, context)
  context = context or usage.contexts[#usage.contexts]
  lightest, heaviest = lightest or 0, heaviest or 0
  local range = context[subject]
  if range then
    range[1], range[2] = math.min(range[1], lightest), math.max(range[2], heaviest)
  else
    context[subject] = { lightest, heaviest }
  end
end

--- Records again what a context has collected.
---@param collected table
---@param context? table
function usage.replay(collected, context)
  for subject, range in pairs(collected) do
    usage.record(subject, range[1], range[2], context)
  end
end

--- Opens a context, which lasts until the guard is closed.
---@param merge boolean whether the outer context then gets what it has collected
---@return table guard for a `<close>` variable
---@return table collected
function usage.open(merge)
  local context = {}
  local function close()
    for depth = #usage.contexts, 2, -1 do
      if usage.contexts[depth] == context then
        table.remove(usage.contexts, depth)
        usage.replay(merge and context or {}, usage.contexts[depth - 1])
      end
    end
  end
  table.insert(usage.contexts, context)
  return setmetatable({}, { __name = "citation context", __close = close }), context
end

--- Makes a `pcall` for many similar calls. It keeps what they use out of the open contexts, and gives
--- first the keys that no earlier call has given. Its memory does not grow with the number of calls.
---@return fun(f: function, ...: any): string[], boolean, any
function usage.collector()
  local seen, given = tables.weak(), {}
  local function add_keys(subject, range, keys)
    local before = seen[subject]
    if not before or range[1] < before[1] or range[2] > before[2] then
      usage.record(subject, range[1], range[2], seen)
      for _, key in ipairs(subject:sources(table.unpack(seen[subject]))) do
        if not given[key] then
          keys[#keys + 1], given[key] = key, true
        end
      end
    end
  end
  return function(f, ...)
    local depth, keys = #usage.contexts, {}
    usage.contexts[depth + 1] = {}
    local done, result = pcall(f, ...)
    while #usage.contexts > depth do
      for subject, range in pairs(table.remove(usage.contexts)) do
        add_keys(subject, range, keys)
      end
    end
    return keys, done, result
  end
end

--- A subject that always has these keys.
---@param keys string[]
---@return table
function usage.fixed(keys)
  return {
    sources = function()
      return keys
    end,
  }
end

local runs = {}
for _, from_above in ipairs({ false, true }) do
  runs[from_above] = {}
  for _, to_below in ipairs({ false, true }) do
    runs[from_above][to_below] = {
      sources = function()
        return native.running_sources(from_above, to_below)
      end,
    }
  end
end

---@param from_above boolean
---@param to_below boolean
function usage.running(from_above, to_below)
  usage.record(runs[from_above][to_below])
end

local variants = tables.weak()

--- A subject whose sources depend on the hadronic model, which its method takes as a third argument.
---@param subject table
---@param options alpaca.RunOptions that select the model
---@return table
function usage.in_hadronic_model(subject, options)
  local model = options.hadronic_model or native.hadronic_model(options)
  variants[subject] = variants[subject] or {}
  variants[subject][model] = variants[subject][model]
    or {
      sources = function(_, lightest, heaviest)
        return subject:sources(lightest, heaviest, model)
      end,
    }
  return variants[subject][model]
end

--- Records an evaluation over a grid, from the first three results of its native function.
---@param subject table
---@param lightest number 0 for an empty grid
---@param heaviest number
---@param from_above boolean
function usage.evaluation(subject, lightest, heaviest, from_above)
  if lightest > 0 then
    usage.running(from_above, true)
    usage.record(subject, lightest, heaviest)
  end
end

return usage
