/* What the start of a team needs of lease.c, beyond threads.h. */
#ifndef ORDLU_PLATFORM_LEASE_H
#define ORDLU_PLATFORM_LEASE_H

/* How many threads, this one included, there is room for. Once they exist, the same thread must
 * say so. */
int ordlu_reserve_team(int wanted);
void ordlu_note_team_started(void);

#endif
