--- An array of couplings behaves as a list of its sets would, however it is stored.
local native = require("alpaca.native")
local t = require("harness")

local I = alpaca.I

local function above(values, scale)
  return alpaca.ALPcouplings(values, scale or 1e4, "derivative_above")
end

local function below(values, scale)
  return alpaca.ALPcouplings(values, scale or 2, "RL_below")
end

local MIXING = { { 0.3, 0.1 + 0.2 * I, 0 }, { 0.1 - 0.2 * I, -0.5, 0 }, { 0, 0, 1 } }
local A, B = above({ cuR = 1, cG = 0.7, clL = MIXING }), above({ clL = -1, cG = 1 / 3 })

-- JSON shows every digit, and the sign of a zero.
local function same_bits(got, expected)
  t.equal(alpaca.json.encode(got), alpaca.json.encode(expected))
end

local function table_of(ys, xs, f)
  local rows = {}
  for i, y in ipairs(ys) do
    rows[i] = {}
    for j, x in ipairs(xs) do
      rows[i][j] = f(x, y)
    end
  end
  return rows
end

local XS, YS = { -2, -0.1, 0, 0.3, 5 }, { -1, 0, 0.7 }

local function combination(x, y)
  return x * A + y * B
end

local function plane()
  return combination(alpaca.meshgrid(XS, YS))
end

t.test("arithmetic on arrays gives the bits of arithmetic on single sets", function()
  for _, formula in ipairs({
    combination,
    function(x, y)
      return (x * A - B * y) / (3 + x * y)
    end,
    function(x, y)
      return -(A * (x + I * y)) / (I + x) + B
    end,
    function(x, y)
      return (x * A - x * A) * y
    end,
  }) do
    same_bits(formula(alpaca.meshgrid(XS, YS)), table_of(YS, XS, formula))
  end
end)

t.test("an array may mix bases and scales", function()
  local list = { A, below({ cG = 2 }), above({ cW = 1 }, 1e7), A:match_run(3, "VA_below") }
  local sets = alpaca.array(list)
  same_bits(sets, list)
  t.equal({ sets[2].basis, sets[3].scale, sets[4].basis }, { "RL_below", 1e7, "VA_below" })
  for n, sum in ipairs(sets + 2 * sets) do
    same_bits(sum, list[n] + 2 * list[n])
  end
end)

t.test("arithmetic names the first set that it fails on", function()
  t.raises(function()
    return alpaca.array({ A, above({}, 1e5), below({}) }) + B
  end, "cannot add", "scale differs (100000 and 10000 GeV)")
  t.raises(function()
    return alpaca.array({ A, above({ cG = 1 }), below({}) }) - B
  end, "cannot subtract", "basis differs")
  t.raises(function()
    return B * alpaca.array({ 1, 6e40, 9e50 })
  end, "'cG' must be finite and at most 1e+40", "2e+40")
  t.raises(function()
    return above({}) * alpaca.array({ 1, math.huge })
  end, "must be finite")
  t.raises(function()
    return A / alpaca.array({ 1, 0 })
  end, "divide couplings by zero")
  t.raises(function()
    return plane() * A
  end, "cannot compute couplings * couplings")
  t.raises(function()
    return plane() + 1
  end, "cannot compute couplings + number")
end)

t.test("an assignment changes one entry of one set of one array", function()
  local sets = plane()
  local copy, expected = alpaca.array(sets), table_of(YS, XS, combination)
  for _, target in ipairs({ sets, expected }) do
    target[2][4].cG = 7
    target[1][1].cuR[2][2] = 8
    target[3][5].cB = 9
    target[3][2] = below({ cgamma = 1 })
  end
  same_bits(sets, expected)
  same_bits(copy, plane())
  copy[1][1].cG = 4
  same_bits(sets, expected)
end)

t.test("a row is a view, and takes a set, a list or another row", function()
  local sets = plane()
  local row = sets[2]
  local snapshot = alpaca.array(row)
  sets[2][1].cW = 3
  row[2].cW = 4
  t.equal({ row[1].cW, sets[2][2].cW, snapshot[1].cW }, { 3, 4, 0 })
  sets[1] = row
  sets[2] = A
  sets[3] = { B, A, B, A, B }
  t.equal({ sets[1][1].cW, sets[1][2].cW }, { 3, 4 })
  same_bits({ row, sets[3] }, { { A, A, A, A, A }, { B, A, B, A, B } })
  t.raises(function()
    sets[1] = { A, B }
  end, "cannot assign a value of shape (2) to a place of shape (5)")
  t.raises(function()
    sets[1][1] = 1
  end, "cannot hold both numbers and couplings")
end)

t.test("slices, broadcasts and reshaped arrays have the right sets, and their own", function()
  local sets, list = plane(), table_of(YS, XS, combination)
  local column, backwards = native.slice(sets, 2, 4), native.slice(sets, 2, 5, 3, -2)
  same_bits(column, { list[1][4], list[2][4], list[3][4] })
  same_bits(backwards, table_of(YS, { 5, 0, -2 }, combination))
  same_bits(native.slice(column, 1, 3), list[3][4])
  local wide, turned = native.broadcast(column, { 2, 3 }), native.reshape(sets, { 5, 3 })
  t.equal({ native.compact(wide).shape, turned.shape }, { { 1, 3 }, { 5, 3 } })
  same_bits({ turned[2], turned[5][3] }, { { list[1][4], list[1][5], list[2][1] }, list[3][5] })
  wide[1][2].cG, backwards[1][1].cG, turned[1][1].cG = 7, 7, 7
  same_bits({ wide[2], sets }, { column, list })
  t.equal({ wide[1][2].cG, backwards[1][1].cG, turned[1][1].cG }, { 7, 7, 7 })
end)

t.test("lists of arrays and sets become one array", function()
  local sets = plane()
  local stacked = alpaca.array({ { sets[3], { A, B, A, B, A } }, { sets[1], 2 * sets[1] } })
  t.equal(stacked.shape, { 2, 2, 5 })
  same_bits(stacked, { { sets[3], { A, B, A, B, A } }, { sets[1], 2 * sets[1] } })
end)

t.test("map, totable, JSON and == see every set", function()
  local sets, list = plane(), table_of(YS, XS, combination)
  same_bits(sets:totable(), list)
  same_bits(alpaca.array(alpaca.json.decode(alpaca.json.encode(sets))), list)
  t.equal(
    sets:map(function(c)
      c.cB = 1 -- of a copy
      return c.cuR[1][1]
    end)[2],
    XS
  )
  same_bits(
    alpaca.array(XS):map(function(x)
      return x * A
    end),
    alpaca.array(XS) * A
  )
  t.raises(function()
    return alpaca.array(XS):map(function(x)
      return x < 0 and A or x
    end)
  end, "mixes numbers and couplings")
  assert(sets == alpaca.array(list) and sets[1] ~= sets[2] and sets ~= sets[1])
  assert(sets ~= alpaca.meshgrid(XS, YS))
  sets[3][5].cdR[3][3] = 1e-300
  assert(sets ~= plane())
end)

t.test("an empty array of couplings stays empty", function()
  local none = alpaca.array({}) * A
  t.equal(
    { #none, #(none + B), none:totable(), #alpaca.decay_length(1, none, 1e4) },
    { 0, 0, {}, 0 }
  )
end)

t.test("a model over arrays gives the sets that it gives one by one", function()
  local model, betas, scales = alpaca.uvmodels.QED_DFSZ, { 0.2, 0.9, 1.3 }, { 1e4, 1e9 }
  local function couplings(beta, scale)
    return model:get_couplings({ beta = beta }, scale)
  end
  same_bits(couplings(alpaca.meshgrid(betas, scales)), table_of(scales, betas, couplings))
  t.raises(function()
    alpaca.uvmodels
      .ModelBase("m", { cG = alpaca.symbol("g") })
      :get_couplings({ g = { 1, 1e41 } }, 1e4)
  end, "'cG' must be finite")
end)

t.test("a Scan keeps what its function gave at each point, and asks once", function()
  local given, calls = {}, 0
  local scan = alpaca.Scan {
    model = function(p)
      local late = p.x > 0 and p.y > 0 and math.random() or 0
      local c = above({ cuR = p.x, ceR = p.y, cG = p.x * p.y, cW = late, cB = 1 }, 1e4 + p.y)
      given[p.y .. " " .. p.x], calls = c, calls + 1
      return c
    end,
    x = { "x", XS },
    y = { "y", YS },
    ma = 0.3,
    fa = 1e5,
  }
  t.equal(calls, #XS * #YS)
  t.equal(
    scan:decay_length(),
    table_of(alpaca.array(YS), alpaca.array(XS), function(x, y)
      return alpaca.decay_length(0.3, given[y .. " " .. x], 1e5)
    end)
  )
end)

local function stored_numbers(sets)
  local count = 0
  for _, column in ipairs(select(3, native.coupling_columns(sets))) do
    count = count + #native.pack(column.values) // 8
  end
  return count
end

t.test("a plane of two couplings is stored along its edges, however it is made", function()
  local xs, ys = alpaca.linspace(1, 2, 30), alpaca.linspace(3, 4, 20)
  local x, y = alpaca.meshgrid(xs, ys)
  local X, Y = above({ cuR = 1, cG = 1 }), above({ clL = 1 })
  local model =
    alpaca.uvmodels.ModelBase("m", { cuR = alpaca.symbol("x"), clL = alpaca.symbol("y") })
  t.equal(stored_numbers(x * X + y * Y), 50)
  t.equal(stored_numbers(alpaca.array(x:totable()) * X + y * Y), 50)
  t.equal(stored_numbers(alpaca.array((x * X + y * Y):totable())), 50)
  t.equal(stored_numbers(model:get_couplings({ x = x, y = y }, 1e4)), 50)
  t.equal(stored_numbers(alpaca.benchmarks.BC10(x, 1e3)) <= 90, true)
  -- All zeros are −0 where both factors are negative, which takes one whole column.
  t.equal(stored_numbers((x - 1.5) * X + (y - 3.5) * Y), 50 + 600)
end)

t.test("couplings are rebuilt from their columns", function()
  local mixed = alpaca.array({ A, below({ cG = 2 }), A:match_run(200, "massbasis_ew") })
  for _, sets in ipairs({ plane(), plane()[2], mixed, A, A * alpaca.array({}) }) do
    same_bits(native.couplings_from_columns(native.coupling_columns(sets)), sets)
  end
end)

t.test("columns that make no valid sets are refused", function()
  for _, case in ipairs({
    { 0, { 0, 4 }, "set 2 of the couplings: no basis has the number 4" },
    { 0, { 0, 2 }, "holds below the electroweak scale" },
    { 1, { 1e4, -1 }, "scale = -1 GeV is outside" },
    { 3, { 0, 0 / 0 }, "'yu' must be finite" },
    { 3, { 0, 1e4 }, "the limit is 1000" },
    { 57, { 0, 1e41 }, "'cG' must be finite" },
    { 192, { 0, 1 }, "entries that basis 'derivative_above' lacks" },
    { 193, { 0, 1 }, "from 0 to 192" },
    { 57, { 1, 2, 3 }, "do not broadcast" },
  }) do
    t.raises(function()
      native.couplings_from_columns(A, { 2 }, { { places = { case[1] }, values = case[2] } })
    end, case[3])
  end
end)

t.test("a plane of several tiles has the χ² of its rows", function()
  local x, y = alpaca.meshgrid(alpaca.linspace(-1, 1, 100), alpaca.linspace(-1, 2, 90))
  local sets = combination(x, y)
  local whole = alpaca.statistics.get_chi2("all", 0.3, sets, 1e6):chi2_tot()
  for _, row in ipairs({ 1, 41, 42, 82, 90 }) do
    t.equal(whole[row], alpaca.statistics.get_chi2("all", 0.3, sets[row], 1e6):chi2_tot())
  end
end)

t.test("a bad input in the last tile is refused before any work", function()
  local sets = A * alpaca.linspace(1, 2, 9000)
  sets[9000] = alpaca.ALPcouplings({}, 1e4, "derivative_above", { ew_scale = 80 })
  t.raises(function()
    alpaca.decay_length(90, sets, 1e6, { callback = error })
  end, "above the electroweak scale (ew_scale = 80 GeV)")
end)

t.test("a set that is not Hermitian is found among many", function()
  local _, errors = t.run([[
    local function c(values) return alpaca.ALPcouplings(values, 2, "RL_below") end
    local mixing = c { ceL = { { 0, alpaca.I, 0 }, { -alpaca.I, 0, 0 }, { 0, 0, 0 } } }
    alpaca.decay_length(0.1, mixing * { 1, -2, 3 }, 1e6)
    io.stderr:write("so far so good\n")
    alpaca.decay_length(0.1, mixing * { 1, 2, alpaca.I }, 1e6)]])
  assert(errors:find("^so far so good\n.*'ceL' is not Hermitian"), errors)
end)

t.done()
