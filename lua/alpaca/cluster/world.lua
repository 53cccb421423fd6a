--- The ranks that share a map: those of an MPI job, or this process alone.
local check = require("alpaca.support.check")

local world = {}

--- The interface of src/modules/mpi.c.
---@class alpaca.World
---@field rank integer
---@field size integer
---@field start_counter fun()
---@field take fun(count: integer): integer
---@field stop_counter fun()
---@field abort_unless_exchanged fun(seconds: integer, message: string)
---@field exchange fun(own: string): string[]?, integer?

local function nothing() end

---@return alpaca.World
function world.alone()
  local counter = 0
  return {
    rank = 0,
    size = 1,
    start_counter = nothing,
    stop_counter = nothing,
    abort_unless_exchanged = nothing,
    take = function(count)
      counter = counter + count
      return counter - count
    end,
    exchange = function(own)
      return { own }
    end,
  }
end

-- The number of ranks that mpirun or srun has started, or true if it does not tell.
local function launched()
  local size = tonumber(os.getenv("OMPI_COMM_WORLD_SIZE") or os.getenv("PMI_SIZE") or "")
  return size or os.getenv("PMIX_RANK") ~= nil
end

--- Open MPI is loaded only in a job that may have several ranks.
---@return alpaca.World
function world.of_job()
  local size = launched()
  if not size or size == 1 then
    return world.alone()
  end
  local loaded, mpi = pcall(require, "alpaca_mpi")
  if not loaded then
    check.fail(
      "this is an MPI job, but alpaca was built without Open MPI or cannot load it (%s)",
      tostring(mpi):match("^[^\n]*[^:\n]")
    )
  elseif size ~= true and size ~= mpi.size then
    -- Each process would do all the work, and write over the others' files.
    check.fail(
      "%d ranks were started, but Open MPI sees %d: use its own mpirun, or srun --mpi=pmix",
      size,
      mpi.size
    )
  end
  return mpi
end

return world
