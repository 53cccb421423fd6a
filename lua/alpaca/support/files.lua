--- Reading and writing where the user may give a path or an open file, and finding our own files.
local check = require("alpaca.support.check")
local native = require("alpaca.native")

local files = {}

local function check_target(target)
  return check.that(
    type(target) == "string" or io.type(target) == "file",
    target,
    "the target",
    "a path or an open file"
  )
end

--- Writes to an open file, and hands the text to the operating system at once.
---@param file file*
---@param text string
---@param action string what an error says cannot be done
function files.append(file, text, action)
  local written, cause = file:write(text)
  if written then
    written, cause = file:flush()
  end
  if not written then
    check.fail("cannot %s: %s", action, cause)
  end
end

--- A path is written atomically.
---@param target string|file*
---@param text string
function files.write(target, text)
  if type(check_target(target)) == "string" then
    return native.write_file(target, text)
  end
  files.append(target, text, "write to the file")
end

---@param target string|file*
---@return string text in UTF-8
---@return string source what to call it in an error
function files.read(target)
  if type(check_target(target)) == "string" then
    return native.read_text(target), target
  end
  local bytes, cause = target:read("a")
  if not bytes then
    check.fail("cannot read from the file: %s", cause)
  end
  return native.decode_text(bytes), "the open file"
end

--- In lower case, without the dot; empty if there is none.
---@param path string
---@return string
function files.ending(path)
  return (path:match("%.([^./]*)$") or ""):lower()
end

--- A file of data/.
---@param name string
---@return table
function files.data(name)
  local path = native.data_folder .. "/" .. name
  return native.json_decode(native.read_text(path), path)
end

--- The path of a file of ours in one of the user's XDG folders, which is made if need be.
---@param variable string such as "XDG_CACHE_HOME"
---@param default string relative to the home folder
---@param name string
---@return string? path nil if there is no such place
function files.user_file(variable, default, name)
  local base, home = os.getenv(variable), os.getenv("HOME")
  base = base ~= "" and base or (home and home .. "/" .. default)
  if base and pcall(native.make_folder, base .. "/alpaca") then
    return ("%s/alpaca/%s"):format(base, name)
  end
end

return files
