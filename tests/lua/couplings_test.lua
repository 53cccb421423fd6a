-- ALPcouplings as an object: making, indexing, arithmetic, printing and JSON.
local t = require("harness")
local ALPcouplings, json, I = alpaca.ALPcouplings, alpaca.json, alpaca.I

local function above(values, options)
  return ALPcouplings(values, 1000, "derivative_above", options)
end

local function random(basis, scale)
  return ALPcouplings(t.random_values(basis), scale, basis)
end

local SCALES = { derivative_above = 1e4, massbasis_ew = 100, RL_below = 2, VA_below = 2 }

t.test("a number for a matrix multiplies the identity, and absent couplings are zero", function()
  local c = above({ cqL = 2 })
  t.equal({ c.cqL, c.cuR, c.cG }, { 2 * alpaca.eye(3), 0 * alpaca.eye(3), 0 })
  t.equal({ c.scale, c.basis, c.ew_scale }, { 1000, "derivative_above", 100 })
  t.equal(ALPcouplings({ cuA = 1 }, 2, "VA_below").cuA, alpaca.eye(2))
end)

t.test("the constructor takes keywords", function()
  local c = ALPcouplings {
    { cqL = 1 },
    scale = 1000,
    basis = "derivative_above",
    ew_scale = 91,
    VdL = alpaca.eye(3),
  }
  t.equal({ c.ew_scale, c.cqL[2][2] }, { 91, 1 })
  t.equal(c:to_dict().yukawas.yd_Re[1][3], 0)
  t.equal(ALPcouplings({ cG = 1 }, { scale = 1000, basis = "derivative_above" }), above({ cG = 1 }))
end)

t.test("couplings and their entries can be assigned", function()
  local c = above({})
  c.cW, c.cdR = 0.5, { { 1, 0, 0 }, { 0, 2, 0 }, { 0, 0, 3 } }
  c.cqL[1][2], c.cqL[2][1] = I, -I
  t.equal({ c.cW, c.cdR[3][3], c.cqL[1][2], c["cqL"][2][1] }, { 0.5, 3, I, -I })
  local copy = c:copy()
  copy.cW = 1
  t.equal(c.cW, 0.5)
end)

t.test("what makes no sense is refused", function()
  t.raises(function()
    above({ cql = 1 })
  end, "'cql'", "'cqL'")
  t.raises(function()
    return above({}).cgamma
  end, "'cgamma'", "derivative_above")
  t.raises(function()
    ALPcouplings({}, 2, "VA_belw")
  end, "'VA_belw'", "'VA_below'")
  t.raises(function()
    ALPcouplings({}, 2, "derivative_above")
  end, "2", "derivative_above")
  t.raises(function()
    ALPcouplings({}, 200, "RL_below")
  end, "200", "RL_below")
  t.raises(function()
    above({ cG = 0 / 0 })
  end, "cG")
  t.raises(function()
    above({ cG = alpaca.eye(3) })
  end, "cG")
  t.raises(function()
    above({ cqL = alpaca.eye(2) })
  end, "cqL", "3")
  t.raises(function()
    above({}, { VuL = alpaca.eye(3), VdL = alpaca.eye(3) })
  end, "VuL", "VdL")
  t.raises(function()
    above({}, { VuR = 2 * alpaca.eye(3) })
  end, "VuR", "unitary")
  t.raises(function()
    above({}).scale = 5
  end, "scale")
  t.raises(function()
    above({}).cqL[1][1] = 1 / 0
  end, "inf")
  t.raises(function()
    above({}):match_run(2000, "derivative_above")
  end, "2000")
  t.raises(function()
    random("massbasis_ew", 100):translate("derivative_above")
  end, "derivative_above")
end)

t.test("sets add, subtract and scale", function()
  local a, b = above({ cG = 1, cqL = 2 }), above({ cG = 3, cW = 1 })
  t.equal(a + b, above({ cG = 4, cqL = 2, cW = 1 }))
  t.equal(a - b, above({ cG = -2, cqL = 2, cW = -1 }))
  t.equal({ 2 * a, a * 2, a / 0.5, -a }, { a + a, a + a, a + a, a - 2 * a })
  t.raises(function()
    return a + t.top_philic(2000)
  end, "scale")
  t.raises(function()
    return a + above({}, { VdL = alpaca.eye(3) })
  end, "Yukawa")
  t.raises(function()
    return a * b
  end, "couplings")
  t.raises(function()
    return a + 1
  end, "couplings")
  t.raises(function()
    return a / 0
  end, "zero")
end)

t.test("arrays on either side give arrays of couplings", function()
  local x, y = alpaca.meshgrid({ 1, 2, 3 }, { 10, 20 })
  local grid = x * above({ cG = 1 }) + above({ cW = 1 }) * y
  t.equal(grid.shape, { 2, 3 })
  t.equal(grid[2][3], above({ cG = 3, cW = 20 }))
  t.equal((above({ cB = 6 }) / x)[1][2].cB, 3)
end)

t.test("translating there and back changes nothing", function()
  local c = random("RL_below", 2)
  t.near(c:translate("VA_below"):translate("RL_below"):to_dict(), c:to_dict(), 0, 1e-15)
  t.near(c:translate("VA_below").ceA, c.ceR - c.ceL, 0, 1e-15)
end)

t.test("they print as matrices", function()
  local text = tostring(above({ cG = 1.5, ceR = { { 1, I, 0 }, { -I, 2, 0 }, { 0, 0, 3 } } }))
  t.contains(text, "derivative_above", "1000", "cG", "1.5", "ceR", "-1i")
  assert(select(2, text:gsub("\n", "")) >= 4)
end)

t.test("JSON is exact on a round trip, in every basis", function()
  for basis, scale in pairs(SCALES) do
    local c = random(basis, scale) / 3
    c:save("c.json")
    t.equal(ALPcouplings.load("c.json"), c, basis)
    t.equal(ALPcouplings.load("c.json"):to_dict(), c:to_dict(), basis)
    t.equal(ALPcouplings.from_dict(c:to_dict()), c, basis)
  end
end)

t.test("open files serve as well as paths", function()
  local c = random("derivative_above", 1e5):match_run(1e3, "derivative_above")
  local file <close> = assert(io.open("c.json", "w+"))
  c:save(file)
  file:seek("set")
  t.equal(ALPcouplings.load(file), c)
end)

t.test("containers of any nesting", function()
  local c = random("VA_below", 2)
  json.dump(
    { grid = alpaca.array { { 1 }, { 2 } } * c, notes = { 'µ\n"', true, 0.1, 7 }, one = c },
    "all.json"
  )
  t.equal(
    json.load("all.json"),
    { grid = { { c }, { 2 * c } }, notes = { 'µ\n"', true, 0.1, 7 }, one = c }
  )
  t.equal(
    json.decode(json.encode({ 1e-320, 2 ^ 53 + 2, math.pi })),
    { 1e-320, 2 ^ 53 + 2, math.pi }
  )
  t.raises(function()
    json.encode({ print })
  end, "function")
end)

t.test("the stored sample still opens", function()
  local c = ALPcouplings.load(t.root .. "/tests/samples/couplings-1.json")
  t.equal(
    { c.scale, c.ew_scale, c.basis, c.cG, c.cqL[2][3] },
    { 1000, 91, "derivative_above", 0.5, 0.25 * I }
  )
  t.equal(c:to_dict().yukawas.yd_Re[1][3], 0)
end)

t.done()
