--- alpaca kernel: registering and running the Jupyter kernel.
local arguments = require("alpaca.commands.arguments")
local check = require("alpaca.support.check")
local native = require("alpaca.native")

local kernel = { options = { ["--user"] = "flag", ["--prefix"] = "value" } }

kernel.help = [[
usage: alpaca kernel install [--user | --prefix DIR]
       alpaca kernel CONNECTION_FILE

`install` registers this program with Jupyter, as the kernel named alpaca. Run it again if the
program moves. The second form is what Jupyter starts.

  --user         for you alone, in Jupyter's data folder (the default)
  --prefix DIR   in DIR/share/jupyter: a virtual or conda environment, or /usr/local for everybody
]]

local function variable(name)
  return os.getenv(name) ~= "" and os.getenv(name) or nil
end

-- As `jupyter --data-dir` finds it.
local function user_folder()
  local is_macos = native.file_kind("/System/Library/CoreServices") ~= nil
  if variable("JUPYTER_DATA_DIR") then
    return variable("JUPYTER_DATA_DIR")
  elseif variable("XDG_DATA_HOME") and not is_macos then
    return variable("XDG_DATA_HOME") .. "/jupyter"
  end
  local home = variable("HOME") or check.fail("HOME is not set; give --prefix")
  return home .. (is_macos and "/Library/Jupyter" or "/.local/share/jupyter")
end

local function install(options)
  local prefix = options["--prefix"]
  if prefix and options["--user"] then
    arguments.fail("give --user or --prefix, not both")
  elseif prefix == "" then
    arguments.fail("--prefix needs a folder")
  end
  require("alpaca_zmq") -- a kernel that cannot start is not registered
  local folder = (prefix and prefix .. "/share/jupyter" or user_folder()) .. "/kernels/alpaca"
  native.make_folder(folder)
  require("alpaca.json").dump({
    argv = { native.program_path(), "kernel", "{connection_file}" },
    display_name = "alpaca",
    language = "lua",
    interrupt_mode = "signal",
  }, folder .. "/kernel.json")
  print(("The kernel alpaca is installed in %s."):format(folder))
end

--- Runs the command.
---@param read alpaca.Words
function kernel.run(read)
  local word = read.plain[1]
  -- Some clients, such as `jupyter run`, add words of their own after the file.
  if not word or next(read.assigned) or (word == "install" and #read.plain > 1) then
    arguments.fail("say install, or name a connection file")
  elseif word == "install" then
    return install(read.options)
  elseif next(read.options) then
    arguments.fail("%s goes with install", (next(read.options)))
  elseif word:find("^%a+$") and not native.file_kind(word) then
    arguments.fail("'%s' is no connection file; did you mean 'install'?", word)
  end
  require("alpaca.kernel").serve(word)
end

return kernel
