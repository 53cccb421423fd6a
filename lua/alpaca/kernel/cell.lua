--- Runs one cell, and sends what it shows.
local display = require("alpaca.display")
local errors = require("alpaca.commands.errors")
local interrupts = require("alpaca.interrupts")
local progress = require("alpaca.support.progress")
local repl = require("alpaca.commands.repl")
local rich = require("alpaca.kernel.rich")
local statements = require("alpaca.commands.statements")
local tables = require("alpaca.support.tables")
local wire = require("alpaca.kernel.wire")

local cell = {}

local RED <const> = (os.getenv("NO_COLOR") or "") == "" and "\27[31m%s\27[0m" or "%s"

--- Calls `f`, which an interrupt may stop.
---@param f fun(): table
---@return table reply what `f` gives or what went wrong, with its status
function cell.attempt(f)
  local done, result = interrupts.xpcall(f, errors.explain)
  if done then
    return tables.merged({ status = "ok" }, result)
  end
  local message, lines = type(result) == "string" and result or "error", {}
  for line in message:gmatch("[^\n]+") do
    lines[#lines + 1] = line
  end
  local first = lines[1] or ""
  lines[1] = RED:format(first)
  return {
    status = "error",
    ename = first:find("interrupted$") and "Interrupted" or "Error",
    evalue = first,
    traceback = wire.list(lines),
  }
end

-- The bars of a cell take turns in one output, which is emptied when their work ends.
local function progress_screen(publish, id)
  local kind = "display_data"
  local function show(bundle)
    publish(kind, tables.merged(bundle, { transient = { display_id = id } }))
    kind = "update_display_data"
  end
  return {
    draw = function(...)
      show(rich.progress(...))
    end,
    erase = function()
      show(rich.text(""))
    end,
  }
end

-- Several plain values share a line, as at the prompt. A figure and its axes are one picture.
local function bundles_of(...)
  local bundles, plain, figures = {}, true, {}
  for n = 1, select("#", ...) do
    local value = select(n, ...)
    local figure = rich.figure_of(value)
    if not figures[figure] then
      local bundle = rich.bundle(value)
      bundles[#bundles + 1], plain = bundle or rich.text(repl.text_of(value)), plain and not bundle
      figures[figure or bundles] = true
    end
  end
  return plain and #bundles > 0 and { rich.text(repl.text_of(...)) } or bundles
end

local function ends_in_semicolon(code)
  local tokens = statements.tokens(code)
  return #tokens > 0 and tokens[#tokens].text == ";"
end

---@param code string
---@param number integer
---@param publish fun(kind: string, content: table)
---@param id string that no other cell has
---@return table reply
function cell.run(code, number, publish, id)
  progress.screen = progress_screen(publish, id)
  function display.show(...)
    for _, bundle in ipairs(bundles_of(...)) do
      publish("display_data", bundle)
    end
  end
  return cell.attempt(function()
    local values = table.pack(repl.evaluate(code, "=cell " .. number))
    local bundles = ends_in_semicolon(code) and {} or bundles_of(table.unpack(values, 1, values.n))
    for n, bundle in ipairs(bundles) do
      bundle.execution_count = n == #bundles and number or nil
      publish(n == #bundles and "execute_result" or "display_data", bundle)
    end
    return {}
  end)
end

--- One of the expressions that a client may ask for beside a cell.
---@param code any
---@return table reply
function cell.expression(code)
  return cell.attempt(function()
    local value = repl.evaluate(code, "=expression")
    return rich.bundle(value) or rich.text(repl.text_of(value))
  end)
end

return cell
