--- Small helpers for Lua tables.
local tables = {}

---@generic K, V
---@param source table<K, V>
---@param ... table<K, V> later ones win
---@return table<K, V>
function tables.merged(source, ...)
  local copy = {}
  for _, part in ipairs({ source, ... }) do
    for key, value in pairs(part) do
      copy[key] = value
    end
  end
  return copy
end

---@generic T
---@param ... T[]
---@return T[]
function tables.joined(...)
  local list = {}
  for _, part in ipairs({ ... }) do
    table.move(part, 1, #part, #list + 1, list)
  end
  return list
end

--- Adds to the end of `list` itself.
---@generic T
---@param list T[]
---@param more T[]
function tables.extend(list, more)
  table.move(more, 1, #more, #list + 1, list)
end

--- Items for which `f` gives nil or false are left out.
---@generic T, U
---@param list T[]
---@param f fun(item: T, index: integer): U?
---@return U[]
function tables.map(list, f)
  local mapped = {}
  for i, item in ipairs(list) do
    mapped[#mapped + 1] = f(item, i) or nil
  end
  return mapped
end

---@generic T
---@param list T[]
---@return table<T, true>
function tables.set(list)
  local set = {}
  for _, item in ipairs(list) do
    set[item] = true
  end
  return set
end

---@generic K
---@param map table<K, any>
---@return K[] sorted
function tables.keys(map)
  local keys = {}
  for key in pairs(map) do
    keys[#keys + 1] = key
  end
  table.sort(keys, function(a, b)
    if type(a) == type(b) and (type(a) == "string" or type(a) == "number") then
      return a < b
    end
    return type(a) .. tostring(a) < type(b) .. tostring(b)
  end)
  return keys
end

--- Each item once, sorted.
---@generic T
---@param list T[]
---@return T[]
function tables.distinct(list)
  return tables.keys(tables.set(list))
end

--- Whether two lists, such as shapes, have equal items.
---@param a any[]
---@param b any[]
---@return boolean
function tables.equal(a, b)
  for i, item in ipairs(a) do
    if item ~= b[i] then
      return false
    end
  end
  return #a == #b
end

--- Of a shape, the number of items.
---@param list integer[]
---@return integer
function tables.product(list)
  local product = 1
  for _, factor in ipairs(list) do
    product = product * factor
  end
  return product
end

--- The members with these keys.
---@generic K, V
---@param source table<K, V>
---@param keys K[]
---@return table<K, V>
function tables.picked(source, keys)
  local picked = {}
  for _, key in ipairs(keys) do
    picked[key] = source[key]
  end
  return picked
end

--- The indices of a list, in the order of rising items.
---@param list number[]
---@return integer[]
function tables.order(list)
  local order = tables.keys(list)
  table.sort(order, function(a, b)
    return list[a] < list[b] or (list[a] == list[b] and a < b)
  end)
  return order
end

--- A table that does not keep its keys alive.
---@return table
function tables.weak()
  return setmetatable({}, { __mode = "k" })
end

return tables
