-- What a script may do with the objects of get_measurements. Version 1.0.0 did all of this.
local t = require("harness")
local data = alpaca.experimental_data

local fields = require("alpaca.support.tables").merged -- a copy of what pairs walks

local function lhcb()
  return data.get_measurements("B+ -> K+ mu mu").LHCb
end

t.test("pairs walks the fields, and no method", function()
  t.equal(fields(data.get_measurements("Bs -> mu mu").CMS), {
    observable = "Bs -> mu mu",
    experiment = "CMS",
    decay_type = "flat",
    cite = { "CMS:2022mgd" },
  })
  t.equal(
    data.get_measurements({ "e+ e- -> gamma gamma gamma", 10.58 ^ 2 })["Belle II"].observable,
    { "e e -> gamma gamma gamma", 111.9364 }
  )
end)

t.test("any key can be written, and an unknown one reads as nil", function()
  local measurement = lhcb()
  t.equal({ measurement.mine, measurement[1], #measurement }, { nil, nil, 0 })
  measurement.mine, measurement[1], measurement.experiment = 3, "first", "renamed"
  measurement.decay_type = nil
  table.insert(measurement.cite, "Mine:2030a")
  t.equal({ measurement.mine, measurement[1], #measurement }, { 3, "first", 1 })
  t.equal({ fields(measurement).experiment, measurement.decay_type }, { "renamed" })
  t.equal(measurement.cite[#measurement.cite], "Mine:2030a")
  t.equal(measurement:get_central(1.2, 100), lhcb():get_central(1.2, 100))
  t.contains(tostring(measurement), "B+ -> K+ mu mu (LHCb): displaced limit")
end)

t.test("a field hides the method of its name", function()
  local measurement = lhcb()
  function measurement.get_values()
    return 1, 2, 3
  end
  t.equal({ measurement:get_central(1.2, 100), measurement:get_sigma_right(1.2, 100) }, { 1, 3 })
end)

t.test("each call gives new objects in a plain table", function()
  local measurements = data.get_measurements("B+ -> K+ mu mu")
  measurements.LHCb.mine = 3
  t.equal({ type(measurements), rawget(measurements, "LHCb").mine }, { "table", 3 })
  assert(lhcb() ~= measurements.LHCb and lhcb().mine == nil)
  t.equal(getmetatable(lhcb()).__name, "Measurement")
end)

t.test("ALPaca's spelling of Crystal Box finds it, and is not listed", function()
  local measurements = data.get_measurements("mu -> e gamma gamma")
  assert(measurements["Cristal Box"] == measurements["Crystal Box"])
  t.equal(fields(measurements)["Cristal Box"], nil)
  t.equal({ measurements[1], measurements.Nobody, measurements["a\0b"] }, {})
end)

t.test("a method needs its object", function()
  t.raises(function()
    lhcb().get_central(1.2, 100)
  end, "get_central is a method")
end)

t.done()
