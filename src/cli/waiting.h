#pragma once

/* For `main`, so that the programs which a script starts get the user's own environment. */
void withdraw_waiting_advice(void);
