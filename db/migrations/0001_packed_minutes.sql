CREATE TABLE `packed_minutes` (
	`cluster_id` text NOT NULL,
	`workspace_id` text NOT NULL,
	`day_start` integer NOT NULL,
	`node_types` text NOT NULL,
	`figures` blob NOT NULL,
	PRIMARY KEY(`cluster_id`, `workspace_id`, `day_start`)
);
