--- The calling convention of every public function.
---
--- Arguments go by position. A last table with only string keys holds keywords, and a lone table
--- with a key that names a parameter holds all the arguments. The names are read from the function
--- itself; if its last parameter is `options`, that table receives the declared `keywords`.
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local call = {}

-- Keywords may be given by position too, so a new one follows all that have been released.
local RELEASED <const> =
  { "integrator", "beta", "match_tildecouplings", "method", "rtol", "atol", "conventions" }

--- The keywords of whatever runs couplings.
call.RUNNING = tables.joined(RELEASED, { "hadronic_model" })

--- The keywords of whatever evaluates a grid.
call.EVALUATION = tables.joined(RELEASED, { "callback", "hadronic_model" })

--- Those of `event_count`.
call.EVENT_COUNT = tables.joined(call.EVALUATION, { "sources" })

--- For each published function, the Lua function behind it and its signature.
call.published = tables.weak()

local RUNNING_ALIASES <const> =
  { scipy_method = "method", scipy_rtol = "rtol", scipy_atol = "atol" }
local MONTE_CARLO <const> = { "nitn", "neval", "nitn_adapt", "neval_adapt" } -- accepted and ignored
local IGNORED <const> = 0

---@class alpaca.Signature
---@field required? integer how many leading parameters must be given
---@field keywords? string[]
---@field aliases? table<string, string>
---@field maps? string[] parameters that are themselves tables with string keys
---@field never_keywords? string a key that marks a table as the value of a parameter
---@field self? fun(value: any): boolean whether a value is a fit `self`

local function describe_signature(f, name, spec)
  local names = {}
  for i = 1, debug.getinfo(f, "u").nparams do
    names[i] = debug.getlocal(f, i)
  end
  local signature =
    { name = name, required = spec.required or 0, maps = tables.set(spec.maps or {}) }
  signature.never_keywords = spec.never_keywords
  signature.is_method = names[1] == "self" and table.remove(names, 1) ~= nil
  signature.has_options = names[#names] == "options" and table.remove(names) ~= nil
  signature.own = #names
  signature.names = tables.joined(names, spec.keywords or {})

  local places = {}
  for place, parameter in ipairs(signature.names) do
    places[parameter] = place
  end
  for alias, parameter in pairs(tables.merged(RUNNING_ALIASES, spec.aliases or {})) do
    places[alias] = places[parameter]
  end
  for _, keyword in ipairs(places.integrator and MONTE_CARLO or {}) do
    places[keyword] = IGNORED
  end
  signature.places = places
  return signature
end

local function holds_keywords(signature, last, position)
  if signature.never_keywords and last[signature.never_keywords] ~= nil then
    return false
  end
  local only_strings, any_string, names_parameter = true, false, false
  for key in pairs(last) do
    if type(key) == "string" then
      any_string, names_parameter = true, names_parameter or signature.places[key] ~= nil
    else
      only_strings = false
    end
  end
  if names_parameter then
    return only_strings or position == 1
  elseif signature.maps[signature.names[position]] then
    return false
  elseif position == 1 and (any_string or signature.required > 1) then
    return true
  end
  return only_strings and (any_string or position > signature.required)
end

local function take_keywords(signature, keywords, values, lone)
  local places = signature.places
  for key, value in pairs(keywords) do
    local place = places[key]
    if lone and math.type(key) == "integer" and key >= 1 and key <= #signature.names then
      place = key
    elseif type(key) ~= "string" then
      check.fail("%s: too many arguments", signature.name)
    elseif not place then
      check.within(signature.name, check.not_here, "keywords", key)
      check.within(signature.name, check.unknown, "keyword", key, signature.names, true)
    end
    if place ~= IGNORED then
      if values[place] ~= nil then
        local hint = lone and "; a list of several needs braces of its own" or ""
        check.fail("%s: '%s' is given twice%s", signature.name, signature.names[place], hint)
      end
      values[place] = value
    end
  end
end

local function bind(signature, ...)
  local values, count = { ... }, select("#", ...)
  while count > 0 and values[count] == nil do
    count = count - 1
  end
  local last, names, own = values[count], signature.names, signature.own
  if check.is_plain(last) and holds_keywords(signature, last, count) then
    values[count], count = nil, count - 1
    take_keywords(signature, last, values, count == 0)
  end
  if count > #names then
    check.fail("%s takes at most %d arguments, but got %d", signature.name, #names, count)
  end
  for place = 1, signature.required do
    if values[place] == nil then
      check.fail("%s: the argument '%s' is missing", signature.name, names[place])
    end
  end
  if not signature.has_options then
    return table.unpack(values, 1, own)
  end
  local options = {}
  for place = own + 1, #names do
    options[names[place]] = values[place]
  end
  values[own + 1] = options
  return table.unpack(values, 1, own + 1)
end

local function register(owner, name, wrapper, signature)
  local pinned = native.pin(wrapper)
  call.published[pinned] = { source = owner[name], signature = signature }
  owner[name] = pinned
end

local function check_self(spec, name, self)
  if spec.self and not spec.self(self) then
    check.fail(
      "%s is a method: call it with ':' on its object, not on %s",
      name,
      native.describe(self)
    )
  end
  return self
end

--- Replaces `owner[name]` by a function that follows the convention.
---@param owner table
---@param name string
---@param spec? alpaca.Signature
function call.publish(owner, name, spec)
  spec = spec or {}
  local f = owner[name]
  local signature = describe_signature(f, name, spec)
  if signature.is_method then
    register(owner, name, function(self, ...)
      return f(check_self(spec, name, self), bind(signature, ...))
    end, signature)
  else
    register(owner, name, function(...)
      return f(bind(signature, ...))
    end, signature)
  end
end

--- The same for a function whose arguments may be any table, so that it can take no keywords.
---@param owner table
---@param name string
---@param spec? alpaca.Signature
function call.publish_plain(owner, name, spec)
  spec = spec or {}
  local f = owner[name]
  local signature = describe_signature(f, name, spec)
  local most = debug.getinfo(f, "u").isvararg and math.huge or debug.getinfo(f, "u").nparams
  register(owner, name, function(...)
    if signature.is_method then
      check_self(spec, name, (...))
    end
    if select("#", ...) > most and select(most + 1, ...) ~= nil then
      check.fail("%s: too many arguments", name)
    end
    return f(...)
  end, signature)
end

--- A published function as a method of its first argument. Called with a dot, it would take the next.
---@param f function
---@param name string
---@param is_instance fun(value: any): boolean
---@return function
function call.as_method(f, name, is_instance)
  local spec = { self = is_instance }
  local method = native.pin(function(self, ...)
    return f(check_self(spec, name, self), ...)
  end)
  call.published[method] = call.published[f]
  return method
end

--- Publishes methods that share one check of `self`.
---@param class table
---@param is_instance fun(value: any): boolean
---@param specs table<string, alpaca.Signature|{ plain: boolean }>
function call.publish_methods(class, is_instance, specs)
  for name, spec in pairs(specs) do
    local publish = spec.plain and call.publish_plain or call.publish
    publish(class, name, tables.merged(spec, { self = is_instance }))
  end
end

--- Makes a table of functions callable as a constructor, which is published under `name`.
---@generic T: table
---@param class T
---@param name string
---@param constructor function
---@param spec? alpaca.Signature|{ plain: boolean }
---@return T
function call.constructor(class, name, constructor, spec)
  local holder = { [name] = constructor }
  local publish = spec and spec.plain and call.publish_plain or call.publish
  publish(holder, name, spec)
  local construct = holder[name]
  call.published[class] = call.published[construct]
  local metatable = getmetatable(class) or {}
  metatable.__call = native.pin(function(_, ...)
    return construct(...)
  end)
  return setmetatable(class, metatable)
end

return call
