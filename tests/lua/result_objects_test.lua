-- What scripts may do with a ChiSquared and a ChiSquaredList besides calling their methods.
-- All of it holds in 1.0.0 too.
local t = require("harness")
local statistics = alpaca.statistics

local x, y = alpaca.meshgrid(alpaca.geomspace(0.05, 2, 4), alpaca.geomspace(1e4, 1e8, 3))

local function fresh()
  return statistics.get_chi2({ "BKinv", "Kpiinv", "B+ -> K+ mu mu" }, x, t.top_philic(), y)
end

local names = t.names

local function fields(object)
  local found = {}
  for key, value in pairs(object) do
    if type(key) ~= "table" then
      found[key] = value
    end
  end
  return found
end

t.test("an item's labels and style are fields, which pairs walks", function()
  local item = fresh()[2]:set_plot_style { color = "#123456", lw = 2, ls = ":" }
  t.equal(fields(item), {
    name = "Kpiinv",
    tex = item.tex,
    description = item.description,
    color = "#123456",
    lw = 2,
    ls = ":",
  })
  item.name, item.color = "kaons", nil
  t.equal({ item.name, item.color, item:slicing(1).name }, { "kaons", nil, "kaons" })
end)

t.test("any key can be written, and comes before the computed fields and the methods", function()
  local list = fresh()
  for _, object in ipairs({ list[1], list }) do
    local key = {}
    t.equal({ object.mine, object.shape }, { nil, { 3, 4 } })
    object.mine, object[key], object.shape, object.dof = 3, 4, "round", "none"
    t.equal({ object.mine, object[key], object.shape, object.dof }, { 3, 4, "round", "none" })
    t.equal(fields(object).mine, 3)
    object.shape, object.dof = nil, nil
    t.equal({ object.shape, object:dof().shape }, { { 3, 4 }, { 3, 4 } })
  end
end)

t.test("a shape that is handed out is a copy", function()
  local list = fresh()
  list.shape[1], list[1].shape[2] = 7, 7
  t.equal({ list.shape, list[1].shape }, { { 3, 4 }, { 3, 4 } })
end)

t.test("the table library works on a list", function()
  local list = fresh()
  t.equal({ #list, list[4], list[0], rawequal(list[1], list[1]) }, { 3, nil, nil, true })
  local last = table.remove(list)
  t.equal(list:chi2_tot(), statistics.ChiSquaredList({ list[1], list[2] }):chi2_tot())
  table.insert(list, 1, last)
  t.equal(names(list), { "B+ -> K+ mu mu", "BKinv", "Kpiinv" })
  table.sort(list, function(a, b)
    return a.name > b.name
  end)
  t.equal(names({ table.unpack(list) }), { "Kpiinv", "BKinv", "B+ -> K+ mu mu" })
  t.equal(names(table.move(list, 2, 3, 1, {})), { "BKinv", "B+ -> K+ mu mu" })
  list[#list + 1] = fresh()[2]
  t.equal({ #list, #fields(list), list:chi2_tot() }, { 4, 4, fresh():chi2_tot() })
end)

t.test("a list may hold lists, but nothing else", function()
  local list = statistics.ChiSquaredList()
  t.equal({ #list, list:chi2_tot(), list:dof(), list.shape, list.tier }, { 0, 0, 0, {} })
  list[1] = fresh()
  t.equal(list:chi2_tot(), fresh():chi2_tot())
  list[2] = "BKinv"
  t.raises(function()
    list:chi2_tot()
  end, "an item of a ChiSquaredList", "'BKinv'")
end)

t.test("an item has no length, and each index gives a new slice", function()
  local item, rows = fresh()[1], 0
  for _, row in ipairs(item) do
    rows = rows + 1
    t.equal(row:chi2_tot(), item:chi2_tot()[rows])
  end
  t.equal({ #item, rows, item[4], rawequal(item[1], item[1]) }, { 0, 3, nil, false })
  t.equal(item[1][1][1], nil)
  t.raises(function()
    return item[5]
  end, "5")
end)

t.test("both have a name, print themselves and are refused where they do not belong", function()
  local list = fresh()
  for name, object in pairs({ ChiSquaredList = list, ChiSquared = list[1] }) do
    t.equal(getmetatable(object).__name, name)
    t.contains(object, name .. " of shape (3, 4)")
    for _, misuse in ipairs({
      alpaca.json.encode,
      alpaca.array,
      alpaca.abs,
      function(value)
        alpaca.Scan { model = t.top_philic(), x = { "ma", { 1 } }, fa = value }
      end,
    }) do
      t.raises(function()
        misuse(object)
      end, "a " .. name)
    end
  end
end)

t.test("the prompt completes their fields and methods", function()
  local complete = require("alpaca.repl").complete
  local item = fresh()[1]
  item.mine = 1
  rawset(_G, "item", item)
  t.equal(complete("item.mi"), { "item.mine" })
  t.equal(complete("item.sha"), { "item.shape" })
  t.contains(complete("item:signi")[1], "item:significance")
end)

t.test("a result outlives its inputs, and is not changed through what it hands out", function()
  local ma, couplings = alpaca.array { 0.05, 0.2 }, t.top_philic()
  local result = statistics.get_chi2("Kpiinv", ma, couplings, 1e5)
  local expected = statistics.get_chi2("K+ -> pi+ a", ma, couplings, 1e5):chi2_tot():totable()
  local total = result:chi2_tot():totable()
  ma[1], couplings.cG = 3, 5
  result:chi2_tot()[1] = -1
  collectgarbage()
  t.equal({ result:chi2_tot(), result:split_observables()[1]:chi2_tot() }, { total, expected })
end)

t.test("a finaliser that meets a collected result gets an error or the right number", function()
  local sets, outcome = alpaca.array { 1, 2 } * t.top_philic(), nil
  local expected = statistics.get_chi2("K+ -> pi+ a", 0.05, sets, 1e5):chi2_tot()
  do
    local holder = setmetatable({}, {
      __gc = function(self)
        outcome = { pcall(self.part.chi2_tot, self.part) }
      end,
    })
    holder.part = statistics.get_chi2("Kpiinv", 0.05, sets, 1e5):split_observables()[1]
  end
  collectgarbage()
  assert(outcome[1] and outcome[2] == expected or outcome[2]:find("collected"), outcome[2])
end)

t.done()
