--- Showing a value from anywhere in a cell or a script.
local call = require("alpaca.support.call")

local display = {}

--- Prints as the prompt does. A notebook's kernel puts its own function here.
---@param ... any
function display.show(...)
  require("alpaca.commands.repl").echo(...)
end

--- Shows values as if they ended a cell: in a notebook a figure appears inline, and couplings,
--- models and results as tables. Elsewhere it prints them as the prompt does.
---@param ... any
---@usage alpaca.display(couplings)
function display.display(...)
  display.show(...)
end
call.publish_plain(display, "display")

return display
