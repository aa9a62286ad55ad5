/** Imported names often begin with their room, which under that room's heading only crowds out the rest. */
export function nameInRoom(name: string, roomName: string | undefined): string {
  if (!roomName || !name.startsWith(roomName)) return name;
  const rest = /^(?:[\s·:_–-]+|(?=\p{Script=Han}))(\p{L}.*)$/su.exec(name.slice(roomName.length))?.[1];
  return rest ? rest.replace(/^./u, (first) => first.toUpperCase()) : name;
}
