-- Finding room for names, on shapes that are made up.
local native = require("alpaca.native")
local t = require("harness")

local WIDTH, HEIGHT, NAN = 200, 150, 0 / 0

local function box(left, bottom, right, top)
  return { left, bottom, right, bottom, right, top, left, top, NAN, NAN }
end

local function shape(width, height, ...)
  local rings = {}
  for _, ring in ipairs({ ... }) do
    table.move(ring, 1, #ring, #rings + 1, rings)
  end
  local level = { width = width, height = height, may_repeat = true }
  return { rings = rings, settings = { level, { width = width, height = height, may_turn = true } } }
end

local function place(...)
  return table.unpack(native.place_names(WIDTH, HEIGHT, { ... }))
end

local function is_inside(rings, x, y)
  local inside, first = false, 1
  for n = 1, #rings - 2, 2 do
    local after = rings[n + 2] == rings[n + 2] and n + 2 or first
    if rings[n] ~= rings[n] then
      first = n + 2
    elseif (rings[n + 1] > y) ~= (rings[after + 1] > y) then
      local along = (y - rings[n + 1]) / (rings[after + 1] - rings[n + 1])
      inside = inside ~= (x < rings[n] + along * (rings[after] - rings[n]))
    end
  end
  return inside
end

-- Points all over a name. Its corners are blank, as those of letters are.
local function each_point(found, setting, visit)
  local cos, sin = math.cos(math.rad(found.rotation)), math.sin(math.rad(found.rotation))
  for i = -8, 8 do
    for j = -2, 2 do
      local along, across = i / 16 * setting.width, j / 4 * setting.height
      if math.abs(i) < 7 or math.abs(j) < 2 then
        visit(found.x + along * cos - across * sin, found.y + along * sin + across * cos)
      end
    end
  end
end

t.test("a name stands level, where its shape is widest", function()
  local found = place(shape(40, 10, box(20, 30, 120, 90)))
  t.equal({ #found, found[1].setting, found[1].rotation }, { 1, 1, 0 })
  t.near({ found[1].x, found[1].y }, { 70, 60 }, 0, 1)
end)

t.test("a name keeps out of a hole, and from under the shapes in front", function()
  local ring = place(shape(40, 10, box(0, 0, 200, 150), box(10, 10, 190, 110)))[1]
  t.near(ring.y, 130, 0, 1)
  local back = place(shape(40, 10, box(0, 0, 200, 150)), shape(1, 1, box(-5, 30, 205, 155)))[1]
  t.near(back.y, 15, 0, 1)
end)

t.test("a name turns along a narrow band, and reads upwards in an upright one", function()
  local band = { 20, 10, 180, 102.4, 180, 120.4, 20, 28, NAN, NAN }
  t.equal(place(shape(70, 10, band))[1].rotation, 30)
  t.equal(place(shape(70, 10, box(50, 10, 66, 140)))[1].rotation, 90)
end)

t.test("a sliver, a hidden shape and one beyond the frame get no name", function()
  t.equal(place(shape(30, 10, box(10, 50, 190, 58))), {})
  t.equal(place(shape(30, 10, box(50, 50, 150, 100)), shape(1, 1, box(40, 40, 160, 110))), {})
  t.equal(place(shape(30, 10, box(195, 20, 400, 100))), {})
end)

t.test("the widest of several pieces is named first, and the others if they have room", function()
  local found = place(shape(30, 10, box(5, 5, 55, 30), box(80, 40, 190, 140), box(5, 99, 15, 109)))
  t.equal(#found, 2)
  t.near({ found[1].x, found[1].y, found[2].x, found[2].y }, { 135, 90, 30, 17.5 }, 0, 1.5)
end)

t.test("an outline's name runs beside its own line, with no other between", function()
  local inner, outer = shape(50, 8, box(-9, -9, 209, 60)), shape(50, 8, box(-9, -9, 209, 64))
  inner.is_outline, outer.is_outline = true, true
  local below, above = place(inner, outer)
  assert(below[1].y > 44 and below[1].y < 56, below[1].y)
  assert(above[1].y > 68 and above[1].y < 80, above[1].y)
end)

t.test("among random shapes each name is on its own, in the frame, and always the same", function()
  math.randomseed(7)
  local named = 0
  for _ = 1, 15 do
    local shapes = {}
    for n = 1, 8 do
      local corners = {}
      for k = 1, 5 do -- they cross themselves, which makes holes, slivers and several pieces
        corners[2 * k - 1], corners[2 * k] = math.random(-40, 240), math.random(-40, 190)
      end
      shapes[n] = shape(math.random(20, 45), 8, corners, { NAN, NAN })
    end
    local all = native.place_names(WIDTH, HEIGHT, shapes)
    t.equal(native.place_names(WIDTH, HEIGHT, shapes), all)
    for n, places in ipairs(all) do
      for _, found in ipairs(places) do
        named = named + 1
        each_point(found, shapes[n].settings[found.setting], function(x, y)
          assert(x > 0 and x < WIDTH and y > 0 and y < HEIGHT, "outside the frame")
          for other = n, #shapes do
            t.equal(is_inside(shapes[other].rings, x, y), other == n)
          end
        end)
      end
    end
  end
  assert(named > 40, named)
end)

t.done()
