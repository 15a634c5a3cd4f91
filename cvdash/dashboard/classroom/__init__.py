"""The pages of a live class: the teacher's at /class, the student's at /join, and the panel on a lesson's step."""
