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

local function number_in(variable)
  return math.tointeger(tonumber(os.getenv(variable) or ""))
end

local function command_line()
  local words, first = {}, 0
  while arg[first - 1] do
    first = first - 1
  end
  for n = first, #arg do
    local plain = arg[n]:find("^[%w_./=:,+-]+$")
    words[#words + 1] = plain and arg[n] or "'" .. arg[n]:gsub("'", [['\'']]) .. "'"
  end
  return table.concat(words, " ")
end

-- Each process would do all the work, and write over the others' files.
local function refuse(started, seen)
  local command = command_line()
  check.fail(
    "%d tasks were started, but MPI sees %d, so each would do all the work. Start them with\n"
      .. "  srun --mpi=pmix -n %d %s\n"
      .. "(--mpi=pmi2 for MPICH), or with the launcher of the MPI that alpaca was built with:\n"
      .. "  mpirun -np %d %s",
    started,
    seen,
    started,
    command,
    started,
    command
  )
end

--- MPI is loaded only in a job that may have several ranks.
---@return alpaca.World
function world.of_job()
  local ranks = number_in("OMPI_COMM_WORLD_SIZE") or number_in("PMI_SIZE")
  local tasks, pmix_rank = number_in("SLURM_STEP_NUM_TASKS"), number_in("PMIX_RANK")
  if ranks == 1 or not (ranks or pmix_rank) then
    return (tasks or 1) > 1 and refuse(tasks, 1) or world.alone()
  end
  local started = ranks or tasks -- mpirun's own Slurm step has a task for each node
  if started == 1 then
    return world.alone()
  end
  local loaded, mpi = pcall(require, "alpaca_mpi")
  if not loaded and not started and pmix_rank == 0 then
    return world.alone() -- if there are other ranks, they fail
  elseif not loaded then
    check.fail("%s", check.cause(mpi))
  elseif started and started ~= mpi.size then
    refuse(started, mpi.size)
  end
  return mpi
end

return world
