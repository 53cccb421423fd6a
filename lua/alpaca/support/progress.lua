--- A progress bar for work that lasts longer than a second, on a terminal or in a notebook only.
local native = require("alpaca.native")

local progress = {}

local PATIENCE <const> = 1 -- seconds
local REDRAW <const> = 0.1
local WIDTH <const> = 30

local TERMINAL <const> = {}

function TERMINAL.draw(label, fraction, remark)
  local filled = math.floor(WIDTH * fraction)
  io.stderr:write(
    ("\r%s [%s%s] %s\27[K"):format(label, ("#"):rep(filled), (" "):rep(WIDTH - filled), remark)
  )
end

function TERMINAL.erase()
  io.stderr:write("\r\27[K")
end

--- Where bars are drawn. A notebook's kernel puts its own here.
---@type { draw: fun(label: string, fraction: number, remark: string), erase: fun() }?
progress.screen = native.is_terminal(2) and TERMINAL or nil

---@class alpaca.ProgressBar
---@field update? fun(done: number, total: number) nil where nothing would be shown
local Bar = {}

local open_bars = 0

function Bar.__close(bar)
  open_bars = open_bars - 1
  if bar.options then
    bar.options.callback = nil
  end
  if bar.drawn then
    progress.screen.erase()
  end
end

local function time_left(seconds)
  return seconds < 90 and ("%.0f s left"):format(seconds) or ("%.0f min left"):format(seconds / 60)
end

--- Hold the bar in a `<close>` variable, so that it is erased however the work ends.
---@param label string
---@param patience? number seconds before it appears
---@return alpaca.ProgressBar
function progress.bar(label, patience)
  local bar, started = setmetatable({}, Bar), native.now()
  local due = started + (patience or PATIENCE)
  local function update(done, total)
    local now = native.now()
    if now >= due then
      due, bar.drawn = now + REDRAW, true
      local left = done > 0 and time_left((now - started) * (total - done) / done) or ""
      progress.screen.draw(label, done / total, ("%3.0f%%  %s"):format(100 * done / total, left))
    end
  end
  bar.update = progress.screen and update or nil
  open_bars = open_bars + 1
  return bar
end

--- A bar for one evaluation that nobody else follows. It is the `callback` until it is closed.
---@param options table
---@return alpaca.ProgressBar?
function progress.follow(options)
  if progress.screen and open_bars == 0 and options.callback == nil then
    local bar = progress.bar("points")
    bar.options, options.callback = options, bar.update
    return bar
  end
end

return progress
