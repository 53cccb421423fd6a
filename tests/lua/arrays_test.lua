-- Arrays, broadcasting and complex numbers.
local t = require("harness")
local array, I = alpaca.array, alpaca.I

t.test("ranges", function()
  t.equal(alpaca.linspace(0, 1, 5), { 0, 0.25, 0.5, 0.75, 1 })
  t.equal(#alpaca.linspace(0, 1), 50)
  t.equal(alpaca.linspace { 2, 3, num = 1 }, { 2 })
  t.near(alpaca.logspace(-1, 2, 4), { 0.1, 1, 10, 100 }, 1e-15)
  t.near(alpaca.geomspace(-2, -32, 5), { -2, -4, -8, -16, -32 }, 1e-15)
  local range = alpaca.geomspace(0.03, 7, 11)
  t.equal({ range[1], range[11] }, { 0.03, 7 })
  t.raises(function()
    alpaca.geomspace(0, 1, 3)
  end, "one sign")
  t.raises(function()
    alpaca.linspace(0, 1, 2.5)
  end, "2.5")
end)

t.test("shape, length, indexing and assignment", function()
  local a = array { { 1, 2, 3 }, { 4, 5, 6 } }
  t.equal({ a.shape, #a, #a[1], a[2][3] }, { { 2, 3 }, 2, 3, 6 })
  a[1][2] = 20
  a[2] = { 7, 8, 9 }
  t.equal(a, { { 1, 20, 3 }, { 7, 8, 9 } })
  t.equal({ a:min(), a:max() }, { 1, 20 })
  t.raises(function()
    return a[0]
  end, "0")
  t.raises(function()
    a[3] = 1
  end, "3")
  t.raises(function()
    return a.shap
  end, "shape")
end)

t.test("ipairs walks the first axis", function()
  local sum = 0
  for i, x in ipairs(array { 5, 6, 7 }) do
    sum = sum + i * x
  end
  t.equal(sum, 38)
end)

t.test("array copies", function()
  local a = array { 1, 2 }
  array(a)[1] = 5
  t.equal(a, { 1, 2 })
end)

t.test("arithmetic broadcasts as in NumPy", function()
  local column, row = array { { 10 }, { 20 } }, array { 1, 2, 4 }
  t.equal(column + row, { { 11, 12, 14 }, { 21, 22, 24 } })
  t.equal(column - row, { { 9, 8, 6 }, { 19, 18, 16 } })
  t.equal(column / row, { { 10, 5, 2.5 }, { 20, 10, 5 } })
  t.equal(
    { 1 / row, row ^ 2, 2 ^ row, -row },
    { { 1, 0.5, 0.25 }, { 1, 4, 16 }, { 2, 4, 16 }, { -1, -2, -4 } }
  )
  t.equal(row * { 3, 2, 1 }, { 3, 4, 4 })
  t.raises(function()
    return row + { 1, 2 }
  end, "(3)", "(2)")
  t.raises(function()
    return array { { 1, 2 }, { 3 } }
  end, "the array")
end)

t.test("meshgrid has shape (#y, #x), and writing to it changes one entry", function()
  local x, y = alpaca.meshgrid({ 1, 2, 3 }, { 10, 20 })
  t.equal({ x, y }, { { { 1, 2, 3 }, { 1, 2, 3 } }, { { 10, 10, 10 }, { 20, 20, 20 } } })
  x[1][1] = 0
  t.equal(x, { { 0, 2, 3 }, { 1, 2, 3 } })
end)

t.test("meshgrid copies nothing", function()
  local axis = alpaca.linspace(0, 1, 5000)
  collectgarbage()
  local before = collectgarbage("count")
  local x, y = alpaca.meshgrid(axis, axis)
  assert(collectgarbage("count") - before < 1000)
  t.equal({ x[5000][1], y[5000][1] }, { 0, 1 })
end)

t.test("map keeps the shape and may change the kind of item", function()
  local a = array { { 1, 2 }, { 3, 4 } }
  t.equal(
    a:map(function(x)
      return x * x
    end),
    { { 1, 4 }, { 9, 16 } }
  )
  t.equal(
    a:map(function(x)
      return x > 3 and I or x
    end),
    { { 1, 2 }, { 3, I } }
  )
  t.equal(
    a:map(function(x)
      return x * t.top_philic()
    end)[2][1].cuR[3][3],
    3
  )
  t.raises(function()
    a:map(tostring)
  end, "1.0")
end)

t.test("eye and diag", function()
  t.equal(alpaca.eye(2), { { 1, 0 }, { 0, 1 } })
  t.equal(alpaca.diag { 1, I }, { { 1, 0 }, { 0, I } })
end)

t.test("complex arithmetic, with real results as Lua numbers", function()
  local z = alpaca.complex(3, 4)
  t.equal({ alpaca.real(z), alpaca.imag(z), alpaca.abs(z) }, { 3, 4, 5 })
  t.equal(z * alpaca.conj(z), 25)
  t.equal(math.type(I * I), "float")
  t.equal(z + 1 - I, alpaca.complex(4, 3))
  t.near(1 / z, alpaca.complex(0.12, -0.16), 1e-15)
  t.near(z ^ 2, alpaca.complex(-7, 24), 1e-15)
  t.near(alpaca.exp(I * math.pi / 2), I, 1e-15)
  t.equal(type(array { 1, I }[1]), "number")
  t.raises(function()
    return array { 1, I }:max()
  end, "complex")
end)

t.test("elementary functions agree with Lua's, for numbers, lists and arrays", function()
  for _, name in ipairs({ "sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "abs" }) do
    local expected = math[name](0.3)
    t.near(
      { alpaca[name](0.3), alpaca[name] { 0.3 }, alpaca[name](array { 0.3 }) },
      { expected, { expected }, { expected } },
      1e-15,
      0,
      name
    )
  end
  t.equal(alpaca.log10 { 1, 1000 }, { 0, 3 })
  t.near(alpaca.angle { I, -1 }, { math.pi / 2, math.pi }, 1e-15)
end)

t.test("min and max do not hide a NaN", function()
  t.equal({ array { 1, 0 / 0, 2 }:min(), array { 1, 0 / 0, 2 }:max() }, { 0 / 0, 0 / 0 })
end)

t.test("small arrays print whole and large ones abridged", function()
  t.contains(tostring(array { { 1, 2.5 }, { 3, I } }), "2.5", "1i")
  local text =
    tostring(alpaca.meshgrid(alpaca.linspace(1, 1000, 1000), alpaca.linspace(0, 1, 1000)))
  t.contains(text, "...", "1000")
  assert(#text < 1000)
end)

t.done()
