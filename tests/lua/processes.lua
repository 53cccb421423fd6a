--- Other processes for the tests: commands in the background, Python, and a server on loopback.
local native = require("alpaca.native")
local t = require("harness")

local processes = {}

local PATIENCE <const> = 60 -- seconds; only a failing test waits so long

--- Waits until `holds()` does.
function processes.await(what, holds)
  local deadline = native.now() + PATIENCE
  while not holds() do
    assert(native.now() < deadline, "waited in vain for " .. what)
    native.sleep(0.01)
  end
end

local started = 0

--- Starts a shell command, so that tests which mostly wait can do so together. `wait` gives what
--- t.shell gives. `signal` reaches the shell, or the program if the command begins with `exec`.
function processes.start(command)
  started = started + 1
  local errors = ".stderr" .. started
  local pipe = assert(
    io.popen(
      ("alpaca=%s; echo $$; exec 2>%s </dev/null; %s"):format(t.quote(t.program), errors, command)
    )
  )
  local id, job = pipe:read("l"), {}
  function job.signal(name)
    assert(os.execute(("kill -%s %s"):format(name, id)))
  end
  function job.wait()
    local output = pipe:read("a")
    local _, how, status = pipe:close()
    return output, t.read(errors), how == "exit" and status or 128 + status
  end
  return job
end

--- The name of a Python that has these modules, or nil. A distribution's packages belong to its
--- own Python, which may not be the first on the path.
function processes.python(modules)
  for _, python in ipairs({ "/usr/bin/python3", "python3" }) do
    if select(3, t.shell(("%s -c 'import %s'"):format(python, modules))) == 0 then
      return python
    end
  end
end

local Server = {}
Server.__index = Server

--- See loopback_server.py for the name and the script.
function Server:url(name, script)
  return ("http://127.0.0.1:%s/%s/%s"):format(self.port, name, script)
end

--- The requests so far under this name, as { time, method, path, keys }.
function Server.requests(_, name)
  local found = {}
  local log = t.exists(name .. ".log") and t.read(name .. ".log") or ""
  for time, method, path, keys in log:gmatch("(%S+) (%S+) ([^\n]*) (%S*)\n") do
    found[#found + 1] = { time = tonumber(time), method = method, path = path, keys = keys }
  end
  return found
end

function Server:__close()
  self.pipe:close()
end

--- Starts the server, which ends with this process however that ends. Nil without Python.
function processes.server()
  local python = processes.python("sys")
  if not python then
    return nil
  end
  local script = t.quote(t.root .. "/tests/lua/loopback_server.py")
  local pipe = assert(io.popen(("exec %s %s"):format(python, script), "w"))
  processes.await("the server", function()
    return t.exists("port")
  end)
  return setmetatable({ pipe = pipe, port = t.read("port") }, Server)
end

--- A copy of the program in `folder`, with data/ and modules of its own that a test may change.
function processes.copy_of_program(folder)
  t.succeeds(
    ([[
    set -e; mkdir -p %s/src/modules; cd %s; root=%s
    cp "$alpaca" alpaca; echo . >source-folder; cp -r "$root/data" .; ln -s "$root/lua" .
    ln -s "$(dirname "$alpaca")"/src/modules/*.so src/modules]]):format(
      folder,
      folder,
      t.quote(t.root)
    )
  )
  return folder .. "/alpaca"
end

return processes
