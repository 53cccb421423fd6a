-- The keys of an entry for counts, bounds, vetoes and recoiling pairs.
local physics = require("physics")
local t = require("harness")
local tables = require("alpaca.support.tables")
local data = alpaca.experimental_data

local added = 0

local function add(changes)
  added = added + 1
  local entry = t.entry("Mine " .. added, changes)
  data.add(entry)
  return data.get_measurements(entry.observable)[entry.experiment]
end

local function count(changes)
  changes.cl, changes.value = changes.cl or false, changes.value or false
  return changes
end

t.test("a bound without a level has the χ² of a limit at 95%", function()
  t.equal({ add({ cl = false }):get_values(1) }, { add({ cl = 0.95 }):get_values(1) })
end)

t.test("a count is a limit at 95% on its events", function()
  local counted = add(count({ observed = 1, per_event = 1e-7 }))
  physics.digits(counted:get_central(1), "4.743865e-7")
  t.equal(
    { counted:get_values(1) },
    { add({ cl = 0.95, value = counted:get_central(1) }):get_values(1) }
  )
end)

t.test("a veto hides the masses strictly inside it, and leaves the probability", function()
  local vetoed = add({ veto = { { 1, 2 }, { 3, 3.5 } } })
  t.equal(vetoed:get_central({ 1, 1.5, 2, 3.2, 4 }), { 1e-6, 0 / 0, 1e-6, 0 / 0, 1e-6 })
  t.equal(vetoed:decay_probability(50, 1.5), add({}):decay_probability(50, 1.5))
end)

t.test("a map fades below its lifetimes as its table does, vetoed or not", function()
  local function map(changes)
    return add(tables.merged({
      observable = "B+ -> K+ e e",
      signature = "displaced",
      detector = false,
      value = false,
      ctau = { 1, 10 },
      summary = { windows = { { 1, 2 } }, ctau = { 1, 2, 10 }, value = { { 4e-7, 1e-7, 1e-6 } } },
    }, changes))
  end
  local lifetimes, fallen = { 0, 0.5, 1, 10, 40 }, math.exp(-2 * math.log(4))
  t.equal(map({}):decay_probability(lifetimes, 1.5), { 1, 1, 1, 1, 0.25 })
  local only = map({ displaced_only = true, veto = { { 1.4, 1.6 } } })
  t.near(only:decay_probability(lifetimes, 1.5), { 0, fallen, 1, 1, 0.25 }, 1e-14)
  t.near(only:decay_probability(0.5, 3), math.exp(-1), 1e-14)
  t.equal(only:decay_probability(0.5, 1.5, 0, { conventions = "alpaca-1.1" }), 1)
end)

t.test("get_limit moves a limit to the level asked for, but not a bound", function()
  local gaussian, poisson, bound = add({}), add({ scaling = "poisson" }), add({ cl = false })
  physics.digits(gaussian:get_limit(1), "1.1916e-6")
  physics.digits(poisson:get_limit(1), "1.3010e-6")
  t.equal({ gaussian:get_limit(1, { cl = "published" }) }, { 1e-6, math.huge })
  t.equal({ bound:get_limit(1, { cl = 0.999 }), bound:get_limit(1) }, { 1e-6, 1e-6, math.huge })
  local counted = add(count({ observed = 3, background = 1.22, background_error = 0.26 }))
  physics.digits(counted:get_limit(1, { cl = 0.9 }), "5.535220")
  t.equal(counted:get_limit(1, { cl = "published" }), counted:get_central(1))
end)

t.test("get_limit divides by the probability, and broadcasts", function()
  local mine = add({ cl = 0.95, mass = { 0, 3 } })
  local above, below = mine:get_limit({ { 1 }, { 4 } }, { 0, 50 }, 0)
  t.near(above[1][2], 1e-6 / mine:decay_probability(50, 1), 1e-15)
  t.equal({ above[1][1], above[2] }, { math.huge, { 0 / 0, 0 / 0 } })
  t.equal(below, { { math.huge, math.huge }, { 0 / 0, 0 / 0 } })
  t.near(mine:get_limit(1, 0, 0.25), 4e-6, 1e-15)
end)

t.test("get_limit names a faulty argument", function()
  local lhcb = data.get_measurements("B+ -> K+ mu mu").LHCb
  for _, row in ipairs({
    { "ctau", 1.2 },
    { "cl", 1.2, 100, 0, 95 },
    { "cl", 1.2, 100, 0, "0.9" },
    { "br_dark", 1.2, 100, 2 },
    { "conventions", 1.2, 100, 0, 0.9, { conventions = "alpaca" } },
    { "integrator", 1.2, 100, 0, 0.9, { integrator = "ode" } },
  }) do
    t.raises(function()
      lhcb:get_limit(table.unpack(row, 2))
    end, row[1])
  end
end)

local MEASURED = { kind = "measurement", cl = false, errors = { 1e-7, 1e-7 } }

for _, row in ipairs({
  { "scaling", { scaling = "linear" } },
  { "scaling", tables.merged(MEASURED, { scaling = "poisson" }) },
  { "observed", tables.merged(MEASURED, { observed = 1 }) },
  { "observed", count({ observed = 1.5 }) },
  { "observed", count({ observed = -1 }) },
  { "observed", count({ observed = 1e6 + 1 }) },
  { "observed", count({ observed = 0 / 0 }) },
  { "observed", count({ observed = "1" }) },
  { "cl", count({ observed = 1, cl = 0.9 }) },
  { "value", count({ observed = 1, value = 3 }) },
  { "sigma", count({ observed = 1, sigma = 3 }) },
  { "background", count({ observed = 1, background = -1 }) },
  { "background", count({ observed = 1, background = math.huge }) },
  { "background", { background = 1 } },
  { "background_error", count({ observed = 1, background_error = -1 }) },
  { "per_event", count({ observed = 1, per_event = 0 }) },
  { "per_event", count({ observed = 1, per_event = 1e308 }) },
  { "veto", { veto = { 1, 2 } } },
  { "veto", { veto = { { 2, 2 } } } },
  { "veto", { veto = "charmonium" } },
  { "displaced_only", { displaced_only = true } },
  { "overlap", { overlap = 3 } },
  { "validation", { validation = "trusted" } },
  { "aliases", { aliases = { 3 } } },
  { "siblings", { siblings = 3 } },
  { "siblings", { siblings = 2 } },
  { "momentum", { detector = { r_max = 100, momentum = 10 } } },
}) do
  t.test("a faulty " .. row[1] .. " is named", function()
    t.raises(function()
      add(row[2])
    end, row[1])
  end)
end

t.done()
