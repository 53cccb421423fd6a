--- One axis of a plot: its range, where a value lies on it, and its ticks.
local check = require("alpaca.support.check")
local tables = require("alpaca.support.tables")
local tex = require("alpaca.support.tex")

---@class alpaca.Scale
---@field logarithmic boolean
---@field sign 1|-1 of the values on a logarithmic axis
---@field fixed? { values: number[], labels: string[]? } the ticks that the user has set
---@field low number at the left or the bottom; it may exceed `high`
---@field high number
---@field start number `low` as the axis measures it
---@field length number from there to `high`
local Scale = {}
Scale.__index = Scale

local FAR <const> = 1e4 -- lengths of the axis: where zero lies on a logarithmic one, and infinity
local MARGIN <const> = 0.04

local function extend(self, range, value)
  local fits = check.is_finite(value) and (self.sign * value > 0 or not self.logarithmic)
  if fits then
    range.low, range.high = math.min(range.low, value), math.max(range.high, value)
  end
  return fits
end

local function values_of(item, key)
  return item.kind ~= "text" and not item.spans[key] and item[key] or {}
end

-- A logarithmic axis is negative if its limits are, or else if no value is positive and some are not.
local function sign_of(axis, items, key)
  local limit, sign = axis.low or axis.high, 1
  if limit then
    return limit < 0 and -1 or 1
  end
  for _, item in ipairs(items) do
    for _, value in ipairs(item.extent and item.extent[key] or values_of(item, key)) do
      if check.is_finite(value) and value > 0 then
        return 1
      end
      sign = check.is_finite(value) and value < 0 and -1 or sign
    end
  end
  return sign
end

-- The range of the maps and channel plots if there are any, or else of all that is drawn.
local function data_range(self, items, key)
  local exact, loose =
    { low = math.huge, high = -math.huge }, { low = math.huge, high = -math.huge }
  for _, item in ipairs(items) do
    for _, value in ipairs(item.extent and item.extent[key] or {}) do
      if not extend(self, exact, value) then
        check.fail("the %s axis cannot be logarithmic: it reaches %g", key, value)
      end
    end
  end
  if exact.low <= exact.high then
    return exact.low, exact.high, true
  end
  for _, item in ipairs(items) do
    for _, value in ipairs(values_of(item, key)) do
      extend(self, loose, value)
    end
  end
  if loose.low <= loose.high then
    return loose.low, loose.high, false
  end
  return self:backward(0), self:backward(1), true
end

-- From and to, as the axis measures them.
local function automatic_range(self, items, key)
  local low, high, exact = data_range(self, items, key)
  low, high = self:forward(low), self:forward(high)
  if low == high then
    local half = self.logarithmic and 1 or math.max(math.abs(low) / 2, 0.5)
    return low - half, high + half
  end
  local margin = MARGIN * (high - low)
  if not exact then
    return low - margin, high + margin
  end
  local from, to = low, high
  for _, item in ipairs(items) do
    local place = item.reach and item.reach[key] and self:forward(item.reach[key])
    if check.is_finite(place) then
      from = place < low - 1e-9 * margin and math.min(from, place - margin) or from
      to = place > high + 1e-9 * margin and math.max(to, place + margin) or to
    end
  end
  return from, to
end

local function with_ticks(self, from, to)
  for _, value in ipairs(self.fixed and self.fixed.values or {}) do
    local place = self:forward(value)
    if check.is_finite(place) then
      from, to = math.min(from, place), math.max(to, place)
    end
  end
  return from, to
end

--- Maps and channel plots set the range exactly; other items get a margin.
---@param axis alpaca.Axis what the user has set
---@param items table[]
---@param key "x"|"y"|"colour"
---@return alpaca.Scale
function Scale.new(axis, items, key)
  local self = setmetatable({ logarithmic = axis.scale == "log", fixed = axis.ticks }, Scale)
  for n, panel in ipairs(axis.panels or {}) do
    items = tables.joined(n > 1 and items or {}, panel.items)
  end
  self.sign = self.logarithmic and sign_of(axis, items, key) or 1
  self.low, self.high = axis.low, axis.high
  if not (axis.low and axis.high) then
    local from, to = with_ticks(self, automatic_range(self, items, key))
    self.low, self.high = axis.low or self:backward(from), axis.high or self:backward(to)
  end
  self.start = self:forward(self.low)
  self.length = self:forward(self.high) - self.start
  if
    not check.is_finite(self.length)
    or math.abs(self.length) <= 1e-12 * math.abs(self.start)
    or math.abs(self.length) < 1e-290
    or (self.length < 0 and not (axis.low and axis.high))
  then
    check.fail(
      "the %s axis cannot run from %g to %g%s",
      key,
      self.low,
      self.high,
      self.logarithmic and " on a logarithmic scale" or ""
    )
  end
  if axis.inverted then
    self.low, self.high = self.high, self.low
    self.start, self.length = self.start + self.length, -self.length
  end
  return self
end

---@param value number
---@return number
function Scale:forward(value)
  if not self.logarithmic or value ~= value then
    return value
  end
  return self.sign * (self.sign * value > 0 and math.log(self.sign * value, 10) or -math.huge)
end

---@param coordinate number
---@return number
function Scale:backward(coordinate)
  return self.logarithmic and self.sign * 10 ^ (self.sign * coordinate) or coordinate
end

--- From 0 to 1 along the axis. NaN stays NaN.
---@param value number
---@return number
function Scale:fraction(value)
  local fraction = (self:forward(value) - self.start) / self.length
  return fraction > FAR and FAR or (fraction < -FAR and -FAR or fraction)
end

local function number_label(value)
  return "$" .. tex.of_number(value, 11) .. "$"
end

local function linear_ticks(low, high, most, add)
  local unit = 10 ^ math.floor(math.log((high - low) / most, 10))
  local step = 10
  for _, candidate in ipairs({ 5, 2, 1 }) do
    step = (high - low) / (candidate * unit) <= most and candidate or step
  end
  local minors = step == 2 and 4 or 5
  local fine = step * unit / minors
  for n = math.ceil(low / fine - 1e-9), math.floor(high / fine + 1e-9) do
    add(n * fine, n % minors == 0 and number_label(n * fine))
  end
end

-- Nil for what is no power of ten.
local function power_label(value)
  local sign, exponent = ("%.9e"):format(value):match("^(-?)1%.0+e(.*)$")
  return sign and ("$%s10^{%d}$"):format(sign, tonumber(exponent))
end

-- From the least modulus to the greatest.
local function logarithmic_ticks(low, high, sign, most, add)
  local decades = math.log(high, 10) - math.log(low, 10)
  local every, last_digit = math.ceil(decades / most - 1e-9), decades <= 12 and 9 or 1
  for exponent = math.floor(math.log(low, 10)), math.ceil(math.log(high, 10)) do
    local is_marked = decades <= 60 or exponent % every == 0
    for digit = 1, is_marked and last_digit or 0 do
      local value = sign * digit * 10.0 ^ exponent
      if decades < 2 and (3 * decades <= most or decades < 1.3) then
        add(value, (digit == 1 or digit == 2 or digit == 5) and number_label(value))
      else
        add(value, digit == 1 and exponent % every == 0 and power_label(value))
      end
    end
  end
end

--- Each with its `fraction`; the major ones have a `label`.
---@param most number labels that there is room for
---@return { fraction: number, label: string? }[]
function Scale:ticks(most)
  local low, high, ticks = math.min(self.low, self.high), math.max(self.low, self.high), {}
  local function add(value, label)
    local fraction = self:fraction(value)
    if fraction > -1e-6 and fraction < 1 + 1e-6 then
      ticks[#ticks + 1] = { fraction = fraction, label = label or nil }
    end
  end
  local least, greatest =
    math.min(self.sign * low, self.sign * high), math.max(self.sign * low, self.sign * high)
  if self.fixed then
    for n, value in ipairs(self.fixed.values) do
      local by_decade = self.logarithmic and greatest / least > 1000
      local own = by_decade and power_label(value) or number_label(value)
      add(value, self.fixed.labels and self.fixed.labels[n] or own)
    end
  elseif self.logarithmic and greatest / least > 5 then
    logarithmic_ticks(least, greatest, self.sign, math.max(most, 2), add)
  else
    linear_ticks(low, high, math.max(math.min(most, 8), 2), add)
  end
  return ticks
end

--- The lines of an item, broken at NaN, as fractions of the axes in flat lists.
---@param item table
---@param x alpaca.Scale
---@param y alpaca.Scale
---@return number[][]
function Scale.paths(item, x, y)
  local paths, path = {}, {}
  for n = 1, #item.x + 1 do
    local px, py = item.x[n] or 0 / 0, item.y[n] or 0 / 0
    px, py = item.spans.x and px or x:fraction(px), item.spans.y and py or y:fraction(py)
    if px == px and py == py then
      path[#path + 1] = px
      path[#path + 1] = py
    elseif #path > 0 then
      paths[#paths + 1], path = path, {}
    end
  end
  return paths
end

return Scale
