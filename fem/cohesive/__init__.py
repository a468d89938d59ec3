"""The load at which the plate comes off, from a bond law at mid-adhesive between elastic parts."""
