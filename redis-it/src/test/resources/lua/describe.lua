-- Runs a chunk, and spells its results or its error in a way that depends on no table's order.
local function spell(value, depth)
  if type(value) == 'string' then
    return '"' .. value:gsub('[^ -~]', function(c) return '\\' .. c:byte() end) .. '"'
  elseif type(value) == 'number' then
    return value ~= value and 'nan' or tostring(value) .. '/' .. string.format('%.17g', value)
  elseif type(value) == 'table' and depth < 6 then
    local items = {}
    for key, item in pairs(value) do
      items[#items + 1] = spell(key, depth + 1) .. '=' .. spell(item, depth + 1)
    end
    table.sort(items)
    return '{' .. table.concat(items, ',') .. '}'
  end
  return (value == nil or type(value) == 'boolean') and tostring(value) or type(value)
end

local function spellAll(...)
  local items = {}
  for i = 1, select('#', ...) do
    items[i] = spell((select(i, ...)), 0)
  end
  return table.concat(items, ' ')
end

local function describe(source)
  local chunk, fault = loadstring(source, '=case')
  if not chunk then
    return spellAll(fault)
  end
  -- Chunks may set globals of their own. Debian's Redis has no setfenv.
  if rawget(_G, 'setfenv') then
    setfenv(chunk, setmetatable({}, {__index = function(_, name) return rawget(_G, name) end}))
  end
  return spellAll(pcall(chunk))
end
