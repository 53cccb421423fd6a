-- The rules of doc/architecture.md on what may include what.
local native = require("alpaca.native")
local t = require("harness")

local order = {}
for folder in t.read(t.root .. "/doc/architecture.md"):gmatch("\n| `([%w/*]+)` |") do
  order[#order + 1] = folder:gsub("/%*$", "")
  order[order[#order]] = #order
end

local function each_include(folder, visit)
  for _, name in ipairs(native.list_folder(t.root .. "/src/" .. folder)) do
    local path = folder .. "/" .. name
    if name:find("%.[ch]$") then
      for header in t.read(t.root .. "/src/" .. path):gmatch('#include "([%w_]+/[^"]+)"') do
        visit(path, header)
      end
    elseif not name:find("^%.") and native.file_kind(t.root .. "/src/" .. path) == "folder" then
      each_include(path, visit)
    end
  end
end

local function rule(name, folder, holds)
  t.test(name, function()
    local count = 0
    each_include(folder, function(path, header)
      assert(holds(path, header), ("%s includes %s"):format(path, header))
      count = count + 1
    end)
    assert(count > 0)
  end)
end

for place, folder in ipairs(order) do
  if folder ~= "modules" then
    rule(folder .. " includes only the folders above it", folder, function(_, header)
      return order[header:match("^[^/]+")] <= place
    end)
  end
end

rule("families do not include each other", "families", function(path, header)
  return not header:find("^families/") or header:match("^.*/") == path:match("^.*/")
end)

rule("measurements know only what a family is", "measurements", function(_, header)
  local folder = header:match("^[^/]+")
  return header == "observables/family.h" or folder == "measurements" or order[folder] <= order.sm
end)

for _, folder in ipairs({ "analysis", "bindings" }) do
  rule(folder .. " knows no family but through the list", folder, function(path, header)
    return not header:find("^families/") or path == "analysis/families.c"
  end)
end

t.done()
