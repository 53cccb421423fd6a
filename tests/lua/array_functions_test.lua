-- What a NumPy user reaches for, and the Standard Model's figures.
local t = require("harness")

local NAN = 0 / 0
local M = alpaca.array({ { 1, 5, 3 }, { 4, 2, 6 } })
local CUBE = alpaca.arange(24):reshape(2, 3, -1)

t.test("makers", function()
  local zeros = alpaca.zeros({ 2, 2 })
  zeros[1][2] = 7
  t.equal(
    { zeros, alpaca.ones(2), alpaca.full(2, 3) },
    { { { 0, 7 }, { 0, 0 } }, { 1, 1 }, { 3, 3 } }
  )
  t.equal(
    { alpaca.arange(3), alpaca.arange(1, 0, -0.5), alpaca.arange(2, 2) },
    { { 0, 1, 2 }, { 1, 0.5 }, {} }
  )
  t.raises(function()
    alpaca.arange(0, 1, 0)
  end, "step")
  t.raises(function()
    M:reshape(4, -1)
  end, "cannot reshape")
end)

t.test("slices count from 1, include their end, and are copies", function()
  t.equal(M:slice(":", 2), { 5, 2 })
  t.equal(M:slice(2, { 2, 3 }), { 2, 6 })
  t.equal(M:slice(":", { nil, nil, -2 }), { { 3, 1 }, { 6, 4 } })
  t.equal({ M:slice(2, 3), CUBE:slice(2, ":", 4) }, { 6, { 15, 19, 23 } })
  M:slice(1)[1] = 99
  t.equal(M[1][1], 1)
  t.raises(function()
    M:slice({ 0, 1 })
  end, "from 1 to 2")
  t.raises(function()
    return M[{ 1, 2 }]
  end, "a:slice")
  t.raises(function()
    return M[-1]
  end, "a[#a]")
end)

t.test("transpose, take and select", function()
  t.equal(M:transpose(), { { 1, 4 }, { 5, 2 }, { 3, 6 } })
  t.equal({ CUBE:transpose().shape, CUBE:transpose()[4][2][1] }, { { 4, 3, 2 }, CUBE[1][2][4] })
  t.equal(
    { M:take({ 6, 2 }), M:take({ 3, 1 }, 2), M:take(2, 1) },
    { { 6, 5 }, { { 3, 1 }, { 6, 4 } }, { 4, 2, 6 } }
  )
  t.equal({ M:select(M:greater(3)), M:select({ 0, 1 }, 1) }, { { 5, 4, 6 }, { { 4, 2, 6 } } })
  t.equal(#M:select(M:greater(9)), 0)
  t.raises(function()
    M:select(M:transpose())
  end, "(3, 2), not (2, 3)")
end)

t.test("joining", function()
  t.equal(alpaca.concatenate({ M[1], 7, {}, { 8, alpaca.I } }), { 1, 5, 3, 7, 8, alpaca.I })
  t.equal(
    alpaca.concatenate({ M, { { 7 }, { 8 } } }, { axis = 2 }),
    { { 1, 5, 3, 7 }, { 4, 2, 6, 8 } }
  )
  t.equal(alpaca.concatenate({ CUBE:slice(":", { 1, 1 }), CUBE:slice(":", { 2 }) }, 2), CUBE)
  t.equal({ alpaca.stack({ M[1], M[2] }), alpaca.stack({ M[1], M[2] }, -1) }, { M, M:transpose() })
  t.raises(function()
    alpaca.concatenate({ M, M:transpose() })
  end, "(2, 3) and (3, 2)")
  t.raises(function()
    alpaca.stack({ M, M[1] })
  end, "number of axes")
end)

t.test("couplings are cut, joined and chosen like numbers", function()
  local c = t.top_philic()
  local all = alpaca.concatenate({ c * { 1, 2 }, c * 3 })
  assert(all == c * { 1, 2, 3 } and all:slice({ 2, 3 }) == c * { 2, 3 } and all:sum() == c * 6)
  assert(alpaca.where({ 1, 0, 1 }, all, c) == c * { 1, 1, 3 })
  t.raises(function()
    all:greater(0)
  end, "real numbers, not couplings")
end)

t.test("comparisons broadcast, and where chooses", function()
  local x = alpaca.array({ 1, 2, 3, NAN })
  for name, expected in pairs({
    less = { 1, 0, 0, 0 },
    less_equal = { 1, 1, 0, 0 },
    greater = { 0, 0, 1, 0 },
    greater_equal = { 0, 1, 1, 0 },
    equal = { 0, 1, 0, 0 },
    not_equal = { 1, 0, 1, 1 },
    minimum = { 1, 2, 2, NAN },
    maximum = { 2, 2, 3, NAN },
  }) do
    t.equal(x[name](x, 2), expected, name)
  end
  t.equal(
    { x:greater(1) & x:less(3), x:less(2) | x:isnan(), ~x:isfinite() },
    { { 0, 1, 0, 0 }, { 1, 0, 0, 1 }, { 0, 0, 0, 1 } }
  )
  t.equal(
    alpaca.where(M:greater({ { 2 }, { 5 } }), M, { -1, -2, NAN }),
    { { -1, 5, 3 }, { -1, -2, 6 } }
  )
  t.equal({ alpaca.less(2, 1), alpaca.less(1, 2), alpaca.where(false, 1, 2) }, { false, true, 2 })
  t.equal(
    { M:clip(2, 4), alpaca.round({ -0.6, 0.5, 1.5, NAN }) },
    { { { 2, 4, 3 }, { 4, 2, 4 } }, { -1, 0, 2, NAN } }
  )
  t.equal(alpaca.meshgrid({ 1, 2 }, { 0, 0 }):greater(1), { { 0, 1 }, { 0, 1 } })
  t.raises(function()
    return x < 2
  end, "a:less(b)")
end)

t.test("reductions, of all items and along each axis", function()
  for name, expected in pairs({
    sum = { 21, { 5, 7, 9 }, { 9, 12 } },
    prod = { 720, { 4, 10, 18 }, { 15, 48 } },
    mean = { 3.5, { 2.5, 3.5, 4.5 }, { 3, 4 } },
    min = { 1, { 1, 2, 3 }, { 1, 2 } },
    max = { 6, { 4, 5, 6 }, { 5, 6 } },
    argmin = { 1, { 1, 2, 1 }, { 1, 2 } },
    argmax = { 6, { 2, 1, 2 }, { 2, 3 } },
    cumsum = {
      { 1, 6, 9, 13, 15, 21 },
      { { 1, 5, 3 }, { 5, 7, 9 } },
      { { 1, 6, 9 }, { 4, 6, 12 } },
    },
  }) do
    t.equal({ alpaca[name](M), M[name](M, 1), M[name](M, { axis = -1 }) }, expected, name)
  end
  t.equal(CUBE:sum(2), { { 12, 15, 18, 21 }, { 48, 51, 54, 57 } })
  local high = M:greater(2)
  t.equal(
    { high:any(), high:all(), high:all(1), high[1]:all(1) },
    { true, false, { 0, 0, 1 }, false }
  )
  t.equal(alpaca.max({ { 1, NAN }, { 2, 3 } }, 1), { 2, NAN })
  t.equal({ M:diff(), M:diff(1) }, { { { 4, -2 }, { -2, 4 } }, { { 3, -3, 3 } } })
  t.equal(
    { alpaca.sort({ 3, NAN, 1 }), alpaca.argsort({ 3, NAN, 1 }) },
    { { 1, 3, NAN }, { 3, 1, 2 } }
  )
  t.equal(
    { M:dot(M:transpose()), M:dot({ 1, 0, 1 }), alpaca.dot({ 1, 1 }, M) },
    { { { 35, 32 }, { 32, 56 } }, { 4, 10 }, { 5, 7, 9 } }
  )
  t.raises(function()
    M:sum({ axis = 0 })
  end, "NumPy's axis 0 is axis 1")
  t.raises(function()
    alpaca.mean({})
  end, "empty")
end)

t.test("a well-known name that is not here says what to use; any other stays nil", function()
  t.raises(function()
    return alpaca.hstack({ M, M })
  end, "alpaca.concatenate")
  t.raises(function()
    return M.T
  end, "a:transpose()")
  t.raises(function()
    return M:sort()
  end, "alpaca.sort")
  t.raises(function()
    return M:smu()
  end, "did you mean 'sum'")
  t.raises(function()
    return alpaca.linspace(0, 1, { endpoint = false })
  end, "a:slice")
  t.raises(function()
    return M.sum(1)
  end, "':'")
  t.equal(alpaca.my_own_field, nil)
  for name in pairs(require("alpaca.support.instead").numpy) do
    assert(not rawget(alpaca, name), name .. " is here after all")
  end
end)

t.test("the particles' figures are those that the rates use", function()
  local B, K, c = alpaca.particles["B+"], alpaca.particles["K+"], t.top_philic()
  local function ratio(ma)
    return alpaca.branching_ratio("B+ -> K+ a", ma, c, 1e6)
  end
  assert(ratio(B.mass - K.mass - 1e-9) > 0 and ratio(B.mass - K.mass + 1e-9) == 0)
  t.near(
    alpaca.decay_length(1, c, 1e6) * alpaca.decay_width("a", 1, c, 1e6),
    alpaca.constants.hbar_c_GeV_cm,
    1e-12
  )
  t.near({ B.lifetime, K.ctau, 1 / alpaca.constants.alpha_em }, { 1.638, 371.1, 137.036 }, 1e-3)
  t.equal({ alpaca.constants.mB, alpaca.particles["B-"].mass }, { B.mass, B.mass })
  t.equal(alpaca.particles.e.width, nil)
end)

t.test("they are read-only, and a wrong name is an error", function()
  local constants, muon = alpaca.constants, alpaca.particles.mu
  t.raises(function()
    constants.GF = 1 -- luacheck: ignore 122
  end, "read-only")
  t.raises(function()
    muon.mass = 1 -- luacheck: ignore 122
  end, "read-only")
  t.raises(function()
    return alpaca.particles.muon
  end, "'mu'")
  t.raises(function()
    return alpaca.particles.mu.mas
  end, "'mass'")
  t.raises(function()
    return alpaca.constants.GammaB
  end, "alpaca.particles")
  t.contains(tostring(alpaca.constants), "GF = 1.1663788e-05")
end)

t.test("a model file has all this too", function()
  t.write(
    "model.lua",
    [[
    local charges = alpaca.where(alpaca.greater({ 1, 2, 3 }, 2), alpaca.particles.tau.mass, 0)
    return alpaca.uvmodels.ModelBase("m", { cG = charges:sum() / alpaca.constants.mtau })]]
  )
  t.equal(alpaca.uvmodels.load("model.lua"):get_couplings({}, 1e3).cG, 1)
end)

t.done()
