--- Works out ma, couplings, fa and br_dark at the points of a grid or of a list.
---
--- A function of the point is called only along the axes whose variables it reads, so couplings
--- that depend on f_a alone are built once for each f_a.
local check = require("alpaca.support.check")
local definition = require("alpaca.scan.definition")
local native = require("alpaca.native")
local numeric = require("alpaca.couplings")
local tables = require("alpaca.support.tables")

local points = {}

--- The values of one variable.
---@class alpaca.Field
---@field rows integer 1 unless it varies along the rows
---@field columns integer
---@field list number[] in row-major order

local Resolver = {}
Resolver.__index = Resolver

local function as_array(field)
  return #field.list == 1 and field.list[1]
    or native.reshape(field.list, { field.rows, field.columns })
end

-- Calls `f` at each point of the smallest grid that covers all it reads, and `store` with each result,
-- in row-major order.
-- `begin` is told of that grid, and again whenever it has to grow.
function Resolver:sample(f, begin, store)
  local rows, columns, row, column = 1, 1, 1, 1
  local function read(_, name)
    local field = self:field(definition.name_of(name))
    rows, columns = math.max(rows, field.rows), math.max(columns, field.columns)
    local i, j = math.min(row, field.rows), math.min(column, field.columns)
    return field.list[(i - 1) * field.columns + j]
  end
  local point = setmetatable({}, {
    __index = read,
    __pairs = function(point)
      local copy = {}
      for _, name in
        ipairs(tables.joined(self.definition.varied, tables.keys(self.definition.given)))
      do
        copy[name] = not self.pending[name] and point[name] or nil
      end
      return next, copy
    end,
  })

  local first = f(point)
  repeat
    local height, width = rows, columns
    begin(height, width, first)
    for n = 1, height * width - 1 do
      row, column = n // width + 1, n % width + 1
      store(row, column, f(point))
      if rows ~= height or columns ~= width then
        break
      end
      if self.tick then
        self.tick(n, height * width)
      end
    end
  until rows == height and columns == width
end

function Resolver:field(name)
  self.used[name] = true
  if self.fields[name] then
    return self.fields[name]
  elseif self.pending[name] then
    check.fail("'%s' depends on itself", name)
  end
  local rule = self.definition.given[name] or self.definition.defaults[name]
  if rule == nil then
    check.unknown(
      "variable",
      name,
      tables.keys(tables.merged(self.fields, self.definition.given, self.definition.defaults)),
      true
    )
  end
  local field = { rows = 1, columns = 1, list = { rule } }
  if type(rule) == "function" then
    local label = ("the value of the function for '%s'"):format(name)
    self.pending[name] = true
    self:sample(rule, function(rows, columns, first)
      field = { rows = rows, columns = columns, list = { check.number(first, label) } }
    end, function(row, column, value)
      field.list[(row - 1) * field.columns + column] = check.number(value, label)
    end)
    self.pending[name] = nil
  end
  self.fields[name] = field
  return field
end

local function check_couplings(value)
  return check.that(numeric.is(value), value, "the value of the model's function", "couplings")
end

function Resolver:couplings()
  local source = self.definition.source
  if source.build then
    local values = {}
    for _, name in
      ipairs(tables.joined(source.parameters, { source.takes_scale and "scale" or nil }))
    do
      values[name] = as_array(self:field(name))
    end
    return source.build(values)
  end
  local record, sets
  self:sample(source.of_point, function(rows, columns, first)
    record = native.couplings_recorder({ rows, columns })
    sets = record(check_couplings(first))
  end, function(_, _, value)
    sets = record(check_couplings(value))
  end)
  return sets
end

---@param read alpaca.Definition
---@param varied table<string, alpaca.Field>
---@param shape integer[] (rows, columns); or (columns), for one row; or (), for one point
---@param tick? fun(done: integer, total: integer)
---@return { ma: any, couplings: any, fa: any, br_dark: any } inputs
---@return table<string, true> used the variables that had any effect
function points.resolve(read, varied, shape, tick)
  local resolver = setmetatable({
    definition = read,
    fields = tables.merged(varied),
    pending = {},
    used = {},
    tick = tick,
  }, Resolver)
  local inputs = { couplings = resolver:couplings() }
  for _, name in ipairs({ "ma", "fa", "br_dark" }) do
    inputs[name] = as_array(resolver:field(name))
  end
  for name, value in pairs(inputs) do
    if check.is_array(value) then
      for _ = #shape + 1, 2 do -- fields have two axes, even where the points have fewer
        inputs[name] = native.slice(inputs[name], 1, 1)
      end
    end
  end
  inputs.ma = native.broadcast(inputs.ma, shape)
  return inputs, resolver.used
end

--- A variable that had no effect is taken for a misspelt one.
---@param read alpaca.Definition
---@param used table<string, true>
function points.check_all_used(read, used)
  for _, name in ipairs(tables.joined(read.varied, tables.keys(read.given))) do
    if not used[name] then
      definition.fail_unused(read, name)
    end
  end
end

--- The inputs for a list of points.
---@param read alpaca.Definition
---@param lists table<string, number[]> of equal length, for each varied name
---@return { ma: any, couplings: any, fa: any, br_dark: any } inputs
---@return table<string, true> used
function points.of_lists(read, lists)
  local varied, count = {}, 1
  for name, list in pairs(lists) do
    varied[name], count = { rows = 1, columns = #list, list = list }, #list
  end
  return points.resolve(read, varied, { count })
end

return points
