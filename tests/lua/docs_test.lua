-- The documentation is true: its Lua runs, its links lead somewhere, and the reference is current.
local t = require("harness")
local help = require("alpaca.help")

local function in_root(command)
  return t.succeeds(("cd %s && %s"):format(t.quote(t.root), command))
end

local function anchors_of(text)
  local anchors = {}
  for heading in ("\n" .. text):gmatch("\n#+ ([^\n]*)") do
    anchors[heading:lower():gsub("[^%w _\128-\255-]", ""):gsub(" ", "-")] = true
  end
  return anchors
end

for page in in_root("ls README.md doc/*.md doc/physics/*.md"):gmatch("[^\n]+") do
  local text = t.read(t.root .. "/" .. page)
  if text:find("```lua") then
    t.test(page .. ": the Lua runs", function()
      t.run_page(page, text)
    end)
  end
  if text:find("%]%([^h]") then
    t.test(page .. ": the links lead somewhere", function()
      for file, anchor in
        text:gsub("```.-```", ""):gsub("`.-`", ""):gmatch("%]%(([%w_./-]*)#?([^):]*)%)")
      do
        local path = ("%s/%s"):format(
          t.root,
          file == "" and page or page:gsub("[^/]*$", "") .. file
        )
        assert(t.exists(path), file)
        assert(anchor == "" or anchors_of(t.read(path))[anchor], file .. "#" .. anchor)
      end
    end)
  end
end

t.test("every page that the code or the data names exists", function()
  for page in
    in_root("grep -rhoE 'doc/[a-z/-]+[.]md' src lua data examples | sort -u"):gmatch("[^\n]+")
  do
    assert(t.exists(t.root .. "/" .. page), page)
  end
end)

t.test("doc/reference.md is what the annotations give", function()
  assert(
    t.read(t.root .. "/doc/reference.md") == help.reference(),
    "renew it, as its first lines say"
  )
end)

t.test("every public function has help with a description and an example", function()
  local documented, seen = {}, {}
  for _, chapter in ipairs(require("alpaca.help.manual").chapters()) do
    for _, article in ipairs(chapter.articles) do
      assert(article.text ~= "" and article.usage, article.name)
      documented[article.value] = true
    end
  end
  local function walk(owner, path)
    seen[owner] = true
    for name, value in pairs(owner) do
      if type(value) == "function" and not name:find("^__") then
        assert(documented[value] or name == "init", path .. name)
      elseif
        type(value) == "table"
        and not seen[value]
        and not (getmetatable(value) or {}).__name
      then
        walk(value, path .. name .. ".")
      end
    end
  end
  walk(alpaca, "alpaca.")
end)

t.test("every type that an annotation names is declared", function()
  local declared = {}
  for name in in_root("grep -rhE '^---@(class|alias) ' lua"):gmatch("@%a+ (alpaca[%w.]*)") do
    declared[name] = true
  end
  local annotations = in_root("grep -rhE '^---@' lua | grep -v '^---@usage'")
  for name in annotations:gmatch("alpaca%.%u%w*") do
    assert(declared[name], name)
  end
end)

t.test("editors are told of every member of alpaca and of every coupling", function()
  local lua = t.root .. "/lua/alpaca/"
  local own = t.read(lua .. "init.lua")
  local inherited = t.succeeds("cat " .. t.quote(lua) .. "arrays/*.lua")
    .. t.succeeds("cat " .. t.quote(lua) .. "observables/*.lua")
    .. t.read(lua .. "symbolic/init.lua")
  for name in pairs(alpaca) do
    local field = "@field " .. name .. " "
    assert(
      (own .. inherited):find(field) or inherited:find("\nfunction [%a_]+%." .. name .. "%("),
      name
    )
  end
  for _, basis in ipairs { "derivative_above", "massbasis_ew", "RL_below", "VA_below" } do
    for _, slot in ipairs(require("alpaca.native").coupling_slots(basis)) do
      t.contains(t.read(lua .. "meta/couplings.lua"), "@field " .. slot.name .. " ")
    end
  end
end)

t.done()
