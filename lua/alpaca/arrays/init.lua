--- Every function of arrays, and their methods. Only `basics` is loaded at start-up.
local call = require("alpaca.support.call")
local check = require("alpaca.support.check")
local native = require("alpaca.native")
local tables = require("alpaca.support.tables")

local arrays = {}

for _, part in ipairs({ "basics", "shapes", "conditions", "reductions" }) do
  for name, f in pairs(require("alpaca.arrays." .. part)) do
    arrays[name] = f
  end
end

-- Whatever takes an array first is a method too, but for `sort`, which NumPy does in place.
-- stylua: ignore
local NO_METHODS <const> = tables.set({
  "I", "arange", "array", "complex", "concatenate", "diag", "eye", "full", "geomspace", "linspace",
  "logspace", "meshgrid", "ones", "sort", "stack", "where", "zeros",
})

for name, f in pairs(arrays) do
  native.array_methods[name] = not NO_METHODS[name] and call.as_method(f, name, check.is_array)
    or nil
end
setmetatable(native.array_methods, {
  __index = function(methods, name)
    check.not_here("numpy", name)
    if NO_METHODS[name] then
      check.fail("an array has no method '%s'; use alpaca.%s(...)", name, name)
    end
    check.unknown(
      "member of an array",
      name,
      tables.joined({ "shape" }, tables.keys(methods)),
      true
    )
  end,
})

return arrays
