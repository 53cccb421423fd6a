--- The ITP method (Oliveira and Takahashi, ACM TOMS 47, 2021), one step at a time, so that many
--- brackets can share each evaluation. It needs at most one step more than bisection, so it also
--- converges on a jump. GSL's solvers call the function themselves, one point at a time.

---@class alpaca.Bracket
---@field inside number where f > 0
---@field outside number where f ≤ 0
local Bracket = {}
Bracket.__index = Bracket

---@param inside number
---@param f_inside number
---@param outside number
---@param f_outside number
---@param tolerance number on the final width
---@return alpaca.Bracket
function Bracket.new(inside, f_inside, outside, f_outside, tolerance)
  local width = math.abs(inside - outside)
  return setmetatable({
    inside = inside,
    f_inside = f_inside,
    outside = outside,
    f_outside = f_outside,
    tolerance = tolerance,
    truncation = 0.1 / width,
    steps_left = math.ceil(math.log(math.max(width / tolerance, 1), 2)) + 1,
  }, Bracket)
end

---@return boolean
function Bracket:is_done()
  return math.abs(self.inside - self.outside) <= self.tolerance or self.steps_left < 0
end

---@return number
function Bracket:middle()
  return (self.inside + self.outside) / 2
end

--- Where to evaluate next.
---@return number
function Bracket:next_point()
  local middle, width = self:middle(), math.abs(self.inside - self.outside)
  local secant = self.outside
    + (self.inside - self.outside) * self.f_outside / (self.f_outside - self.f_inside)
  local offset = secant == secant and secant - middle or 0
  local nudge = math.max(self.truncation * width ^ 2, self.tolerance / 4)
  local reach = math.max(self.tolerance * 2 ^ (self.steps_left - 1) - width / 2, 0)
  return middle + (offset < 0 and -1 or 1) * math.min(math.max(math.abs(offset) - nudge, 0), reach)
end

---@param x number
---@param f number
function Bracket:narrow(x, f)
  if f > 0 then
    self.inside, self.f_inside = x, f
  else
    self.outside, self.f_outside = x, f
  end
  self.steps_left = self.steps_left - 1
end

return Bracket
