-- Expressions, and running with symbols.
local t = require("harness")
local symbol, rational, sin, cos, sqrt =
  alpaca.symbol, alpaca.rational, alpaca.sin, alpaca.cos, alpaca.sqrt

local x, y, beta = symbol("x"), symbol("y"), symbol("beta")

t.test("rationals are exact", function()
  t.equal(tostring(rational(16, 6)), "8/3")
  t.equal(tostring(rational(1, 3) + rational(1, 6)), "1/2")
  t.equal(tostring(rational(2, -4) ^ -3), "-8")
  t.equal(rational(1, 10) * 3 * 10, rational(3))
  t.equal(rational(8, 3):subs({}), 8 / 3)
  t.raises(function()
    rational(1, 0)
  end, "denominator")
  t.raises(function()
    rational(0.5)
  end, "0.5")
end)

t.test("the normal form collects terms", function()
  t.equal((x + y) ^ 2 - (x - y) ^ 2, 4 * x * y)
  t.equal((x ^ 2 - y ^ 2) / (x - y), x + y)
  t.equal(x * y / x, y)
  t.equal(tostring(x - x), "0")
  t.equal(sqrt(x) ^ 2, x)
  t.equal(sqrt(rational(9, 4)), rational(3, 2))
  assert(x + 1 ~= x)
end)

t.test("sin² + cos² = 1", function()
  t.equal(sin(beta) ^ 2 + cos(beta) ^ 2, rational(1))
  t.equal(sin(beta) ^ 4 - cos(beta) ^ 4, sin(beta) ^ 2 - cos(beta) ^ 2)
  t.equal((4 * sin(beta) ^ 2 + 4 * cos(beta) ^ 2) / 3, rational(4, 3))
end)

t.test("random expressions evaluate as the same arithmetic on numbers does", function()
  local values = { x = 0.7, y = -1.3, beta = 0.4 }
  local operations = {
    function(a, b)
      return a + b
    end,
    function(a, b)
      return a - b
    end,
    function(a, b)
      return a * b
    end,
    function(a, b)
      return a / (b * b + 1)
    end,
    function(a)
      return a ^ 2
    end,
    function(a, b)
      return sin(a) * cos(b)
    end,
    function(a)
      return sqrt(a * a + 2)
    end,
  }
  local function random(depth)
    if depth == 0 then
      local name = ({ "x", "y", "beta" })[math.random(4)]
      return name and symbol(name) or rational(5, 3), values[name] or 5 / 3
    end
    local operation = operations[math.random(#operations)]
    local a, a_value = random(depth - 1)
    local b, b_value = random(math.random(0, depth - 1))
    return operation(a, b), operation(a_value, b_value)
  end
  for _ = 1, 100 do
    local expression, value = random(3)
    t.near(expression:subs(values), value, 1e-9, 1e-9, tostring(expression))
  end
end)

t.test("subs takes symbols or names, and may leave some free", function()
  t.equal((x * y + 1):subs({ [x] = 2, y = 3 }), 7)
  t.equal((x * y + 1):subs({ x = 2 }), 2 * y + 1)
  t.equal((x ^ 2):subs({ x = y + 1 }), y ^ 2 + 2 * y + 1)
  t.equal((2 * x):subs({ x = { 1, 2 } }), { 2, 4 })
  t.raises(function()
    alpaca.uvmodels.ModelBase("m", { cG = 1 / x }):get_couplings({ x = 0 }, 1e3)
  end, "cG")
end)

t.test("printing as text and as LaTeX", function()
  local X = symbol("X", [[\mathcal{X}]])
  t.equal(
    { tostring(524 * X / 3), (524 * X / 3):latex() },
    { "524 X/3", [[\frac{524 \mathcal{X}}{3}]] }
  )
  t.equal(
    { tostring(-2 * sin(beta) ^ 2), (-2 * sin(beta) ^ 2):latex() },
    { "-2 sin(beta)^2", [[-2 \sin^{2}\left(\beta\right)]] }
  )
  t.equal(
    { tostring(sqrt(x) / (y + 1)), (sqrt(x) / (y + 1)):latex() },
    { "sqrt(x)/(1 + y)", [[\frac{\sqrt{x}}{1 + y}]] }
  )
end)

t.test("what an expression cannot do is an error", function()
  t.raises(function()
    return x ^ y
  end, "power")
  t.raises(function()
    return x / 0
  end, "zero")
  t.raises(function()
    return x + "1"
  end, "'1'")
  t.raises(function()
    return alpaca.log(x)
  end, "log")
end)

local Xe, Xt = symbol("X_e"), symbol("X_t")

local function with(e, top)
  local mixing = { { 0, e * alpaca.I, 0 }, { -e * alpaca.I, 0, 0 }, { 0, 0, top * top } }
  return alpaca.ALPcouplings(
    { ceR = e, cuR = alpaca.diag { 0, 0, top }, cdR = mixing, cG = 1 },
    1e4,
    "derivative_above"
  )
end

for _, integrator in ipairs({ "ode", "leadinglog", "symbolic", "no_rge" }) do
  t.test("running symbols agrees with running numbers: " .. integrator, function()
    local options = { integrator = integrator }
    local low = with(Xe, Xt):match_run(2, "VA_below", options)
    local expected = with(0.3, -1.7):match_run(2, "VA_below", options)
    t.near(low:subs({ X_e = 0.3, [Xt] = -1.7 }):to_dict(), expected:to_dict(), 1e-9, 1e-11)
    t.near(low.ceA[1][1]:subs({ X_e = 0.3, X_t = -1.7 }), expected.ceA[1][1], 1e-9)
  end)
end

t.test("the integrator 'symbolic' is the leading logarithm", function()
  t.equal(
    with(1, 2):match_run(2, "VA_below", { integrator = "symbolic" }),
    with(1, 2):match_run(2, "VA_below", { integrator = "leadinglog" })
  )
end)

t.test("run couplings print as sums with three digits", function()
  local uv =
    alpaca.ALPcouplings({ ceR = Xe, cuR = alpaca.diag { 0, 0, Xt } }, 1000, "derivative_above")
  assert(
    tostring(uv:match_run(2, "VA_below")):find("c_ee += 1%.00 X_e %+ 0%.%d%d%d+ X_t"),
    tostring(uv:match_run(2, "VA_below"))
  )
end)

t.test("a model's symbolic couplings run like its numeric ones", function()
  local models = alpaca.uvmodels
  t.near(
    models.QED_DFSZ:symbolic_couplings(1e5):match_run(1, "RL_below"):subs({ beta = 0.3 }):to_dict(),
    models.QED_DFSZ:get_couplings({ beta = 0.3 }, 1e5):match_run(1, "RL_below"):to_dict(),
    1e-9,
    1e-11
  )
  t.near(
    models.flaxion_benchmark
      :symbolic_couplings(1e5, { eps = 0.2 })
      :match_run(1, "RL_below")
      :subs({})
      :to_dict(),
    models.flaxion_benchmark:get_couplings({ eps = 0.2 }, 1e5):match_run(1, "RL_below"):to_dict(),
    1e-9,
    1e-11
  )
end)

t.test("symbolic couplings index, assign, add and scale", function()
  local c = with(Xe, Xt)
  local copy = c:copy()
  c.cW, c.cuR[1][1] = x, 2 * y
  t.equal({ c.cW, c.cuR[1][1], c.cuR[3][3], copy.cW, c.scale }, { x, 2 * y, Xt, rational(0), 1e4 })
  t.equal(((x * copy + with(1, 1)) / 2 - copy).cG, x / 2 - rational(1, 2))
  t.equal((x * with(1, 1)):subs({ x = { 1, 2 } })[2].cG, 2)
  t.raises(function()
    copy:subs({ X_e = 1 })
  end, "X_t")
  t.raises(function()
    alpaca.decay_width("a", 1, copy, 1e3)
  end, "X_e, X_t", "subs")
  t.raises(function()
    copy:save("c.json")
  end, "subs")
end)

t.test("without a symbol, expressions and symbolic couplings serve as numbers", function()
  local c = t.top_philic()
  t.equal(
    alpaca.decay_length(rational(1, 2), rational(1, 4) * c, 1e3),
    alpaca.decay_length(0.5, c / 4, 1e3)
  )
  t.raises(function()
    alpaca.decay_length(2 * x, c, 1e3)
  end, "2 x")
end)

t.test("numeric couplings keep their smallest entries beside a symbol", function()
  local c = alpaca.ALPcouplings({ cG = 1, cW = 1e-15 }, 1e3, "derivative_above")
  t.equal((c * x):subs({ x = 1 }), c)
end)

t.done()
