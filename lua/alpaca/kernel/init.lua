--- A Jupyter kernel: it answers the requests of the messaging protocol 5.3, one at a time.
local cell = require("alpaca.kernel.cell")
local check = require("alpaca.support.check")
local editing = require("alpaca.kernel.editing")
local interrupts = require("alpaca.interrupts")
local native = require("alpaca.native")
local repl = require("alpaca.commands.repl")
local tables = require("alpaca.support.tables")
local wire = require("alpaca.kernel.wire")

local kernel = {}

local QUEUE_PATIENCE <const> = 0.05 -- seconds for the rest of "Run all" to arrive after an error

local function code_of(request)
  if request.unreadable then
    check.fail("the cell cannot be read: %s", request.unreadable)
  end
  return check.string(request.content.code, "code")
end

local function cursor_of(request)
  return check.integer(request.content.cursor_pos, "cursor_pos", 0, 1 << 31)
end

-- The replies that need nothing but their request.
local ANSWERS <const> = {
  kernel_info_request = function()
    return {
      protocol_version = "5.3",
      implementation = "alpaca",
      implementation_version = native.version,
      language_info = {
        name = "lua",
        version = _VERSION:match("%S+$"),
        mimetype = "text/x-lua",
        file_extension = ".lua",
        pygments_lexer = "lua",
        codemirror_mode = "lua",
      },
      banner = ("alpaca %s. Try help."):format(native.version),
      help_links = wire.list({}),
    }
  end,
  complete_request = function(request)
    return editing.complete(code_of(request), cursor_of(request))
  end,
  inspect_request = function(request)
    return editing.inspect(code_of(request), cursor_of(request))
  end,
  is_complete_request = function(request)
    return editing.is_complete(code_of(request))
  end,
  -- The kernel keeps no history and opens no channel for widgets.
  history_request = function()
    return { history = wire.list({}) }
  end,
  comm_info_request = function()
    return { comms = {} }
  end,
}

local Kernel = {}
Kernel.__index = Kernel

-- The cells that were sent before this one's failure was known must not run.
function Kernel:abort_queue()
  local deadline = native.now() + QUEUE_PATIENCE
  repeat
    local request = self.connection:receive(math.max(deadline - native.now(), 0))
    if request then
      request.aborted = true
      table.insert(self.queue, request)
    end
  until not request
end

function Kernel:run_cell(request, publish)
  local reply = cell.attempt(function()
    return { code = code_of(request) }
  end)
  if not reply.code then
    return reply
  end
  publish("execute_input", { code = reply.code, execution_count = self.count })
  if repl.is_exit(reply.code) then
    self.ended = true
    return { status = "ok", payload = wire.list({ { source = "ask_exit", keepkernel = false } }) }
  end
  return cell.run(reply.code, self.count, publish, "progress " .. request.id)
end

function Kernel:execute(request)
  local asked, connection = request.content, self.connection
  if request.aborted then
    return { status = "aborted", execution_count = self.count }
  end
  local function publish(kind, content)
    if not asked.silent then
      connection:publish(request, kind, content)
    end
  end
  self.count = self.count + ((asked.silent or asked.store_history == false) and 0 or 1)
  connection.server:direct_output(not asked.silent and request.header or nil)
  local reply = self:run_cell(request, publish)
  if reply.status == "ok" then
    reply.payload, reply.user_expressions = reply.payload or wire.list({}), {}
    for name, code in pairs(check.is_plain(asked.user_expressions) and asked.user_expressions or {}) do
      reply.user_expressions[tostring(name)] = cell.expression(code)
    end
  else
    publish("error", tables.picked(reply, { "ename", "evalue", "traceback" }))
    if asked.stop_on_error ~= false and not asked.silent then
      self:abort_queue()
    end
  end
  connection.server:direct_output(request.header)
  reply.execution_count = self.count
  return reply
end

function Kernel:answer(request)
  if request.type == "execute_request" then
    return self:execute(request)
  elseif request.type == "interrupt_request" then
    return { status = "ok" } -- the module's thread has sent the signal
  elseif request.type == "shutdown_request" then
    local reply = { status = "ok", restart = request.content.restart == true }
    self.ended = true
    self.connection:publish(request, "shutdown_reply", reply)
    return reply
  elseif request.type == "comm_open" and type(request.content.comm_id) == "string" then
    self.connection:publish(request, "comm_close", { comm_id = request.content.comm_id, data = {} })
  elseif ANSWERS[request.type] then
    return cell.attempt(function()
      return ANSWERS[request.type](request)
    end)
  else
    self.connection.server:log_drop("its type is unknown")
  end
end

--- Serves until it is asked to shut down.
---@param path string of Jupyter's connection file
function kernel.serve(path)
  interrupts.hold()
  local connection <close> = wire.listen(path)
  local self = setmetatable({ connection = connection, count = 0, queue = {} }, Kernel)
  repl.offer_help()
  connection:publish(nil, "status", { execution_state = "starting" })
  repeat
    local request = table.remove(self.queue, 1) or connection:receive()
    interrupts.hold() -- one that came while the kernel was idle is not meant for this request
    connection:publish(request, "status", { execution_state = "busy" })
    local reply = self:answer(request)
    if reply then
      connection:reply(request, reply)
    end
    connection:publish(request, "status", { execution_state = "idle" })
  until self.ended
end

return kernel
