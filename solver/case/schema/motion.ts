/** The keys by which a wall moves. */
export const wallMotionKeys = {};
