-- Models as objects: their arguments, deriving from them, printing, and model files.
local t = require("harness")
local uvmodels, symbol = alpaca.uvmodels, alpaca.symbol
local QED_DFSZ, X = uvmodels.QED_DFSZ, symbol("X", [[\mathcal{X}]])

t.test("get_couplings takes its arguments in every form", function()
  local expected = QED_DFSZ:get_couplings({ beta = 0.3 }, 1e4)
  t.near(expected.cuR[1][1], 2 * math.sin(0.3) ^ 2, 1e-15)
  t.equal(QED_DFSZ:get_couplings({ [uvmodels.beta] = 0.3 }, 1e4), expected)
  t.equal(QED_DFSZ:get_couplings({ beta = 0.3 }, { scale = 1e4 }), expected)
  t.equal(QED_DFSZ:get_couplings { { beta = 0.3 }, scale = 1e4 }, expected)
  t.equal(QED_DFSZ:get_couplings { substitutions = { beta = 0.3 }, scale = 1e4 }, expected)
  t.equal(QED_DFSZ:get_couplings({ beta = { 0.1, 0.3 } }, { { 1e3 }, { 1e4 } })[2][2], expected)
  t.equal(QED_DFSZ:get_couplings({ beta = 0.3 }, 1e4, { ew_scale = 91 }).ew_scale, 91)
  t.equal(
    uvmodels.flaxion_benchmark:get_couplings { eps = 0.2, scale = 1e3 },
    uvmodels.flaxion_benchmark:get_couplings({ eps = 0.2 }, 1e3)
  )
  t.equal(uvmodels.u_DFSZ:get_couplings({}, 1e3), uvmodels.u_DFSZ:get_couplings(1e3))
end)

t.test("a missing or foreign parameter is an error that lists the right ones", function()
  local model = uvmodels.ModelBase("two", { cG = X, cW = symbol("Y") })
  t.equal(model:model_parameters(), { "X", "Y" })
  t.raises(function()
    model:get_couplings({ X = 1 }, 1e3)
  end, "'Y'", "X, Y")
  t.raises(function()
    model:get_couplings({ X = 1, Y = 1, Z = 1 }, 1e3)
  end, "'Z'", "X, Y")
  t.raises(function()
    model:get_couplings({ X = 1, Y = 0 / 0 }, 1e3)
  end, "Y", "NaN")
  t.raises(function()
    model:get_couplings({ X = 1, Y = 1 })
  end, "scale")
  t.raises(function()
    uvmodels.flaxion_benchmark:get_couplings({}, 1e3)
  end, "'eps'")
end)

t.test("definitions that make no sense are refused", function()
  t.raises(function()
    uvmodels.PQChargedModel("m", { er = 1 })
  end, "'er'", "'eR'")
  t.raises(function()
    uvmodels.PQChargedModel("m", { eR = { 1, 2 } })
  end, "eR", "three")
  t.raises(function()
    uvmodels.ModelBase("m", { cgamma = 1 })
  end, "'cgamma'")
  t.raises(function()
    uvmodels.HeavyFermion(4, 1, 0, 1)
  end, "'4'")
  t.raises(function()
    uvmodels.KSVZ_model("m", { 3 })
  end, "HeavyFermion")
  t.raises(function()
    uvmodels.L_KSVZ:E_over_N()
  end, "cG = 0")
end)

t.test("Dynkin labels name the same fermions as dimensions do", function()
  t.equal(uvmodels.HeavyFermion({ 0, 2 }, 2, X, 1), uvmodels.HeavyFermion("6_bar", "2", X, 1))
  t.contains(tostring(uvmodels.HeavyFermion(8, 1, 0, X)), "(1, 1)", "PQ = X")
end)

t.test("an expression times a matrix is a matrix of expressions", function()
  local model =
    uvmodels.ModelBase("m", { cuR = X * alpaca.diag({ 0, 0, 1 }), ceR = alpaca.eye(3) / X })
  local c = model:get_couplings({ X = 4 }, 1e3)
  t.equal({ c.cuR, c.ceR }, { alpaca.diag({ 0, 0, 4 }), alpaca.eye(3) / 4 })
end)

t.test("a derived class has its own init and all the methods", function()
  local Universal = uvmodels.ModelBase:extend()
  function Universal:init(name, c)
    uvmodels.ModelBase.init(self, name)
    self.couplings = { cuR = c, cG = 3 * c, cB = 8 * c }
  end
  local model = Universal("universal", X)
  t.equal({ model.name, tostring(model:E_over_N()) }, { "universal", "8/3" })
  t.equal(model:get_couplings({ X = 2 }, 1e3).cuR, 2 * alpaca.eye(3))
  t.contains(tostring(model), "universal", "parameters: X", "3 X")
end)

t.test("couplings_latex compiles, with and without numbers", function()
  local model = uvmodels.PQChargedModel("m", { uR = { 2 * X, 0, 0 }, eR = symbol("a_1%&") })
  t.contains(
    model:couplings_latex(),
    [[\begin{align}]],
    [[c_{u_R} &=]],
    [[-2 \mathcal{X} & 0 & 0]],
    [[\nonumber]]
  )
  t.lacks(model:couplings_latex { eqnumber = true }, [[\nonumber]])
  t.lacks(model:couplings_latex(), "c_{d_R}")
  t.needs("pdflatex")
  t.write(
    "model.tex",
    ([[\documentclass{article}\usepackage{amsmath}\begin{document}%s
    %s\end{document}]]):format(
      model:couplings_latex(),
      uvmodels.nonuniversal_DFSZ:couplings_latex(true)
    )
  )
  t.succeeds("pdflatex -halt-on-error model.tex")
end)

t.test("a model file gives the model that the same code gives in a script", function()
  for _, name in ipairs({ "lepton_specific", "heavy_quark_doublet", "flaxion" }) do
    local path = ("%s/examples/models/%s.lua"):format(t.root, name)
    local loaded, direct, values = uvmodels.load(path), dofile(path), {}
    for _, parameter in ipairs(direct:model_parameters()) do
      values[parameter] = 0.23
    end
    t.equal(
      { tostring(loaded), loaded:couplings_latex() },
      { tostring(direct), direct:couplings_latex() }
    )
    t.equal(loaded:get_couplings(values, 1e5), direct:get_couplings(values, 1e5), name)
  end
end)

t.test("a model file can build many couplings after the caller has used threads", function()
  t.needs("timeout")
  local code = "alpaca.uvmodels.u_DFSZ:get_couplings({}, alpaca.linspace(1e3, 1e4, 100))"
  t.write("many.lua", code .. "\nreturn alpaca.uvmodels.u_DFSZ")
  local script = code .. "\nprint(alpaca.uvmodels.load('many.lua').name)"
  t.equal(t.run(script, "OMP_NUM_THREADS=2 timeout 60"), "u-DFSZ\n")
end)

t.test("errors in a model file name the file and the line", function()
  t.write(
    "slip.lua",
    'local X = alpaca.symbol("X")\nreturn alpaca.uvmodels.PQChargedModel("m", { er = X })'
  )
  t.raises(function()
    uvmodels.load("slip.lua")
  end, "slip.lua:2:", "'er'")
  t.raises(function()
    uvmodels.load(t.write("syntax.lua", "\n\nreturn {"))
  end, "syntax.lua:3:")
  t.raises(function()
    uvmodels.load(t.write("none.lua", "local x = 1"))
  end, "none.lua", "model")
end)

t.test("get_couplings loses none of its arguments", function()
  t.equal(QED_DFSZ:get_couplings({ beta = 1, scale = 1e3 }, { ew_scale = 91 }).ew_scale, 91)
  t.equal(QED_DFSZ:get_couplings({ { beta = 1 }, 1e3 }, nil, 91).ew_scale, 91)
  t.equal(uvmodels.u_DFSZ:get_couplings(1e3, { ew_scale = 91 }).ew_scale, 91)
  for _, case in ipairs {
    { "'scale' is given twice", { beta = 1 }, 1e3, { scale = 2e3 } },
    { "'scale' is given twice", { { beta = 1 }, 1e3, scale = 2e3 } },
    { "'beta' is given twice", { { beta = 1 }, 1e3, beta = 2 } },
    { "'ew_scale' is given twice", { beta = 1 }, { scale = 1e3, ew_scale = 91 }, 92 },
    { "too many arguments", 1e3, { ew_scale = 91 }, { VdL = alpaca.eye(3) } },
    { "the keywords must be a table", 1e3, alpaca.array { 1, 2 } },
  } do
    t.raises(function()
      QED_DFSZ:get_couplings(table.unpack(case, 2))
    end, case[1])
  end
end)

t.test("a named key among charges, entries or Dynkin labels is refused", function()
  t.raises(function()
    uvmodels.PQChargedModel("x", { eR = { 0, 1, 1, tau = 2 } })
  end, "the charge of eR", "'tau'")
  t.raises(function()
    uvmodels.ModelBase("x", { ceR = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, mu = 3 } })
  end, "coupling 'ceR'", "'mu'")
  t.raises(function()
    local ceR = { { X, 0, 0 }, { 0, 1, 0, tau = 3 }, { 0, 0, 1 } }
    alpaca.ALPcouplings({ ceR = ceR }, 1000, "derivative_above")
  end, "coupling 'ceR'", "'tau'")
  t.raises(function()
    uvmodels.HeavyFermion({ 1, 0, q = 2 }, 1, 0, 1)
  end, "Dynkin labels", "'q'")

  local view = alpaca.ALPcouplings({ ceR = X }, 1000, "derivative_above").ceR
  t.equal(uvmodels.ModelBase("x", { ceR = view }):model_parameters(), { "X" })
end)

t.done()
