CREATE TABLE `account_rates` (
	`map` text NOT NULL,
	`key` text NOT NULL,
	`value` text NOT NULL,
	PRIMARY KEY(`map`, `key`)
);
--> statement-breakpoint
CREATE TABLE `booked_entries` (
	`id` integer PRIMARY KEY NOT NULL,
	`period` text NOT NULL,
	`month` text NOT NULL,
	`entry` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `entries_by_period` ON `booked_entries` (`period`);--> statement-breakpoint
CREATE INDEX `entries_by_month` ON `booked_entries` (`month`);--> statement-breakpoint
CREATE TABLE `month_closes` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`month` text NOT NULL,
	`heading` text NOT NULL,
	`total` integer NOT NULL,
	`accepted` text NOT NULL,
	`closed_at` integer NOT NULL,
	`closed_by` text,
	`reopened_by` text,
	`reopened_at` integer,
	`reason` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `one_close_in_force` ON `month_closes` (`month`) WHERE reopened_at is null;--> statement-breakpoint
CREATE TABLE `cloud_bill_days` (
	`delivery_id` integer NOT NULL,
	`day` text NOT NULL,
	`lines` blob NOT NULL,
	PRIMARY KEY(`delivery_id`, `day`),
	FOREIGN KEY (`delivery_id`) REFERENCES `cloud_deliveries`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE TABLE `cloud_deliveries` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`load_id` integer NOT NULL,
	`provider` text NOT NULL,
	`account` text NOT NULL,
	`members` text NOT NULL,
	`month` text NOT NULL,
	`currency` text NOT NULL,
	`cost_kind` text NOT NULL,
	`is_kind_known` integer NOT NULL,
	`rows` integer NOT NULL,
	`total` text NOT NULL,
	`workloads` text NOT NULL,
	`overhead` text NOT NULL,
	`databricks_charge` text NOT NULL,
	`other` text NOT NULL,
	`first_day` text NOT NULL,
	`last_day` text NOT NULL,
	`through` integer,
	`missing_tags` text NOT NULL,
	`breakdown` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `cloud_days` (
	`day` text PRIMARY KEY NOT NULL,
	`fingerprint` text NOT NULL,
	`events` integer NOT NULL,
	`billed_pools` text NOT NULL,
	`untagged_vms` text NOT NULL,
	`quantities` blob NOT NULL
);
--> statement-breakpoint
CREATE TABLE `cost_day_dependencies` (
	`day` text PRIMARY KEY NOT NULL,
	`workspace_ids` text NOT NULL,
	`hashes` blob NOT NULL,
	`facts` blob NOT NULL
);
--> statement-breakpoint
CREATE TABLE `cost_months` (
	`month` text NOT NULL,
	`source` text NOT NULL,
	`first_day` text NOT NULL,
	`last_day` text NOT NULL,
	`quantities` blob NOT NULL,
	PRIMARY KEY(`source`, `month`)
);
--> statement-breakpoint
CREATE TABLE `cost_runs` (
	`day` text NOT NULL,
	`source` text NOT NULL,
	`name` text NOT NULL,
	`packed` blob NOT NULL,
	PRIMARY KEY(`source`, `day`, `name`)
);
--> statement-breakpoint
CREATE TABLE `cost_summaries` (
	`day` text NOT NULL,
	`source` text NOT NULL,
	`name` text NOT NULL,
	`fingerprint` text NOT NULL,
	`quantities` blob NOT NULL,
	`money` blob NOT NULL,
	`dust` blob NOT NULL,
	PRIMARY KEY(`source`, `name`, `day`)
);
--> statement-breakpoint
CREATE TABLE `cost_tags` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`hash` integer NOT NULL,
	`list` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `cost_tags_by_hash` ON `cost_tags` (`hash`);--> statement-breakpoint
CREATE TABLE `idle_vm_days` (
	`day` text NOT NULL,
	`resource_key` text NOT NULL,
	`idle_hours` real NOT NULL,
	`basis` text NOT NULL,
	`attributes` text NOT NULL,
	PRIMARY KEY(`day`, `resource_key`)
);
--> statement-breakpoint
CREATE TABLE `machine_uses` (
	`resource_key` text PRIMARY KEY NOT NULL,
	`use` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `first_teams` (
	`of_table` text NOT NULL,
	`key` text NOT NULL,
	`team` text NOT NULL,
	PRIMARY KEY(`of_table`, `key`)
);
--> statement-breakpoint
CREATE TABLE `set_aside_rows` (
	`id` integer PRIMARY KEY NOT NULL,
	`kind` text NOT NULL,
	`row` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `minute_packs` (
	`cluster_id` text NOT NULL,
	`workspace_id` text NOT NULL,
	`start` integer NOT NULL,
	`reduced` integer NOT NULL,
	`rows` integer NOT NULL,
	`first` integer NOT NULL,
	`last` integer NOT NULL,
	`loads` text NOT NULL,
	`names` text NOT NULL,
	`bytes` blob NOT NULL,
	PRIMARY KEY(`cluster_id`, `workspace_id`, `start`, `reduced`)
);
--> statement-breakpoint
CREATE TABLE `one_off_runs` (
	`id` integer PRIMARY KEY NOT NULL,
	`job_id` text NOT NULL,
	`workspace_id` text NOT NULL,
	`form_id` integer,
	`start` integer NOT NULL,
	`first_day` integer,
	`last_day` integer,
	`numbered` text,
	`stamp` integer,
	`last_start` integer
);
--> statement-breakpoint
CREATE INDEX `one_off_runs_by_job` ON `one_off_runs` (`job_id`);--> statement-breakpoint
CREATE INDEX `one_off_runs_by_form` ON `one_off_runs` (`form_id`,`start`);--> statement-breakpoint
CREATE INDEX `one_off_runs_by_day` ON `one_off_runs` (`last_day`);--> statement-breakpoint
CREATE TABLE `run_families` (
	`id` integer PRIMARY KEY NOT NULL,
	`workspace_id` text NOT NULL,
	`identity` text NOT NULL,
	`stem` text NOT NULL,
	`stale` integer NOT NULL,
	`grouping` text
);
--> statement-breakpoint
CREATE INDEX `run_families_by_stem` ON `run_families` (`stem`,`identity`,`workspace_id`);--> statement-breakpoint
CREATE TABLE `run_forms` (
	`id` integer PRIMARY KEY NOT NULL,
	`family_id` integer NOT NULL,
	`form` text NOT NULL,
	`example` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `run_forms_by_family` ON `run_forms` (`family_id`);--> statement-breakpoint
CREATE TABLE `warehouse_summaries` (
	`key` text NOT NULL,
	`part` text NOT NULL,
	`value` text NOT NULL,
	PRIMARY KEY(`key`, `part`)
);
--> statement-breakpoint
CREATE TABLE `instance_events` (
	`load_id` integer NOT NULL,
	`workspace_id` text NOT NULL,
	`pool_id` text NOT NULL,
	`instance_id` text NOT NULL,
	`time` integer NOT NULL,
	`state` text NOT NULL,
	`cluster_id` text,
	PRIMARY KEY(`pool_id`, `workspace_id`, `instance_id`, `time`, `state`)
);
--> statement-breakpoint
CREATE INDEX `instance_events_by_workspace` ON `instance_events` (`workspace_id`,`time`);--> statement-breakpoint
CREATE INDEX `instance_events_by_time` ON `instance_events` (`time`);--> statement-breakpoint
CREATE TABLE `pools` (
	`load_id` integer NOT NULL,
	`workspace_id` text NOT NULL,
	`change_time` integer NOT NULL,
	`delete_time` integer,
	`name` text,
	`pool_id` text NOT NULL,
	`node_type` text,
	`min_idle` integer,
	`max_capacity` integer,
	`idle_timeout_minutes` integer,
	`availability` text,
	`tags` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `pools_key` ON `pools` (`pool_id`,`workspace_id`,`change_time`,"delete_time" is null);--> statement-breakpoint
CREATE TABLE `request_hours` (
	`load_id` integer NOT NULL,
	`workspace_id` text NOT NULL,
	`served_entity_id` text NOT NULL,
	`hour` integer NOT NULL,
	`requester` text NOT NULL,
	`requests` integer NOT NULL,
	`input_tokens` integer,
	`output_tokens` integer,
	`minutes` text NOT NULL,
	PRIMARY KEY(`served_entity_id`, `workspace_id`, `hour`, `requester`, `requests`, `minutes`)
);
--> statement-breakpoint
CREATE INDEX `request_hours_by_workspace` ON `request_hours` (`workspace_id`,`hour`);--> statement-breakpoint
CREATE TABLE `served_entities` (
	`load_id` integer NOT NULL,
	`workspace_id` text NOT NULL,
	`change_time` integer NOT NULL,
	`delete_time` integer,
	`name` text,
	`served_entity_id` text NOT NULL,
	`endpoint_id` text,
	`endpoint_name` text,
	`config_version` integer,
	`entity_type` text,
	`entity_name` text,
	`creator` text,
	`compute_type` text,
	`min_concurrency` integer,
	`max_concurrency` integer,
	`min_throughput` integer,
	`max_throughput` integer
);
--> statement-breakpoint
CREATE UNIQUE INDEX `served_entities_key` ON `served_entities` (`served_entity_id`,`workspace_id`,`change_time`,"delete_time" is null);--> statement-breakpoint
CREATE INDEX `served_entities_by_endpoint` ON `served_entities` (`endpoint_id`);--> statement-breakpoint
CREATE INDEX `served_entities_by_name` ON `served_entities` (`endpoint_name`);--> statement-breakpoint
CREATE TABLE `update_slices` (
	`load_id` integer NOT NULL,
	`workspace_id` text NOT NULL,
	`pipeline_id` text NOT NULL,
	`update_id` text NOT NULL,
	`start` integer NOT NULL,
	`end` integer NOT NULL,
	`type` text,
	`trigger_type` text,
	`result` text,
	`job_id` text,
	`performance_target` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `update_slices_key` ON `update_slices` (`pipeline_id`,`workspace_id`,`update_id`,`start`,`end`,"result" is null);--> statement-breakpoint
CREATE INDEX `update_slices_by_workspace` ON `update_slices` (`workspace_id`,`start`);--> statement-breakpoint
CREATE TABLE `context_shapes` (
	`id` integer PRIMARY KEY NOT NULL,
	`context` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `context_shapes_context_unique` ON `context_shapes` (`context`);--> statement-breakpoint
CREATE INDEX `context_shapes_of_services` ON `context_shapes` (`context`) WHERE instr(context, '"endpointName":"') or instr(context, '"appName":"');--> statement-breakpoint
CREATE TABLE `tag_bases` (
	`id` integer PRIMARY KEY NOT NULL,
	`hash` integer NOT NULL,
	`tags` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `tag_bases_by_hash` ON `tag_bases` (`hash`);--> statement-breakpoint
CREATE TABLE `tag_sets` (
	`id` integer PRIMARY KEY NOT NULL,
	`hash` integer NOT NULL,
	`base_id` integer NOT NULL,
	`own` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `tag_sets_by_hash` ON `tag_sets` (`hash`);--> statement-breakpoint
CREATE TABLE `read_log_files` (
	`folder` text NOT NULL,
	`version` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `read_log_files_key` ON `read_log_files` (`folder`,`version`);--> statement-breakpoint
CREATE TABLE `spark_log_parts` (
	`load_id` integer NOT NULL,
	`log_id` text NOT NULL,
	`part` integer NOT NULL,
	`events` integer NOT NULL,
	`workspace_id` text,
	`cluster_id` text,
	`job_id` text,
	`run_id` text,
	`start` integer NOT NULL,
	`end` integer NOT NULL,
	`rolled_over` integer NOT NULL,
	`cut_off` integer NOT NULL,
	`cores_per_task` integer,
	`sums` text NOT NULL,
	`executors` text NOT NULL,
	`stages` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `spark_log_parts_key` ON `spark_log_parts` (`log_id`,`part`,`events`,(case when "cluster_id" is null then '' else "cluster_id" end));--> statement-breakpoint
CREATE INDEX `spark_log_parts_by_cluster` ON `spark_log_parts` (`cluster_id`);--> statement-breakpoint
CREATE TABLE `summed_days` (
	`day` text NOT NULL,
	`part` text NOT NULL,
	`rows` integer NOT NULL,
	`quantity` text NOT NULL,
	`basis` text NOT NULL,
	`joined` integer NOT NULL,
	`run_tags` text NOT NULL,
	`lost_clusters` integer NOT NULL,
	PRIMARY KEY(`day`, `part`)
);
--> statement-breakpoint
CREATE TABLE `tunings` (
	`key` text PRIMARY KEY NOT NULL,
	`started_at` integer NOT NULL,
	`started_by` text,
	`baseline` text NOT NULL,
	`goal` text NOT NULL,
	`runs` text NOT NULL
);
--> statement-breakpoint
DROP TABLE `cost_cluster_days`;--> statement-breakpoint
DROP TABLE `cost_dependencies`;--> statement-breakpoint
DROP TABLE `packed_minutes`;--> statement-breakpoint
DROP TABLE `cluster_minutes`;--> statement-breakpoint
DROP TABLE `node_minutes`;--> statement-breakpoint
DROP INDEX `task_run_slices_key`;--> statement-breakpoint
DROP INDEX `task_run_slices_by_start`;--> statement-breakpoint
CREATE UNIQUE INDEX `task_run_slices_by_start` ON `task_run_slices` (`start`,case when "task_run_id" = cast(cast("task_run_id" as integer) as text) then cast("task_run_id" as integer) else "task_run_id" end,case when "job_id" = cast(cast("job_id" as integer) as text) then cast("job_id" as integer) else "job_id" end,case when "workspace_id" = cast(cast("workspace_id" as integer) as text) then cast("workspace_id" as integer) else "workspace_id" end,"end" - "start","result" is null);--> statement-breakpoint
DROP INDEX `usage_contexts_context_unique`;--> statement-breakpoint
ALTER TABLE `usage_contexts` ADD `shape_id` integer NOT NULL;--> statement-breakpoint
ALTER TABLE `usage_contexts` ADD `job_id` text;--> statement-breakpoint
ALTER TABLE `usage_contexts` ADD `job_name` text;--> statement-breakpoint
ALTER TABLE `usage_contexts` ADD `tag_set_id` integer NOT NULL;--> statement-breakpoint
CREATE INDEX `usage_contexts_by_job` ON `usage_contexts` (`job_id`,`tag_set_id`,`shape_id`);--> statement-breakpoint
ALTER TABLE `usage_contexts` DROP COLUMN `context`;--> statement-breakpoint
DROP INDEX `findings_by_subject`;--> statement-breakpoint
ALTER TABLE `findings` ADD `claim` text;--> statement-breakpoint
ALTER TABLE `findings` ADD `due_on` text;--> statement-breakpoint
ALTER TABLE `findings` ADD `link` text;--> statement-breakpoint
CREATE INDEX `findings_by_snooze` ON `findings` (`snoozed_until`);--> statement-breakpoint
CREATE INDEX `findings_by_subject` ON `findings` (`subject_key`,`state`,`decision`,`monthly_saving`,`minor`,`key`,`rule`,`team`,`owner`,`assignee`,`lever`,`confidence`,`name`,`resource_key`,`workspace_id`,`workload_key`,`snoozed_until`,`due_on`,`link`,`opened_on`,`closed_on`,`unconfirmed`,(case when json_valid(finding) then finding -> 'saving' end),(case when json_valid(finding) then finding -> 'buys' end),(case when json_valid(finding) then finding -> 'standaloneSaving' end));--> statement-breakpoint
ALTER TABLE `query_hours` ADD `callers` text;--> statement-breakpoint
ALTER TABLE `query_hours` ADD `load` text;--> statement-breakpoint
ALTER TABLE `table_details` ADD `pipeline_id` text;--> statement-breakpoint
ALTER TABLE `analyses` ADD `examined` text;--> statement-breakpoint
ALTER TABLE `analyses` ADD `cost_coverage` text;--> statement-breakpoint
ALTER TABLE `workloads` ADD `kind` text DEFAULT '' NOT NULL;--> statement-breakpoint
CREATE INDEX `workloads_by_resource` ON `workloads` (`resource_key`,`key`,`kind`,`compute`,`gone`,`verdict`,`monthly_saving`,`cost`,`name`,`owner`,`team`,`workspace_id`,(case when json_valid(report) then report ->> '$.ref.id' end),(case when json_valid(report) then report ->> 'cloud' end));--> statement-breakpoint
ALTER TABLE `users` ADD `total` text;--> statement-breakpoint
ALTER TABLE `cost_days` ADD `summarized` text;--> statement-breakpoint
ALTER TABLE `fixes` ADD `changes` text DEFAULT '[]' NOT NULL;--> statement-breakpoint
ALTER TABLE `imports` ADD `last_shape_id` integer;--> statement-breakpoint
ALTER TABLE `reviews` ADD `spends` text;--> statement-breakpoint
ALTER TABLE `reviews` ADD `sent_as` text;--> statement-breakpoint
ALTER TABLE `runs` ADD `pid` integer;--> statement-breakpoint
ALTER TABLE `clusters` ADD `tag_set_id` integer NOT NULL;--> statement-breakpoint
ALTER TABLE `clusters` DROP COLUMN `tags`;--> statement-breakpoint
ALTER TABLE `jobs` ADD `tag_set_id` integer NOT NULL;--> statement-breakpoint
ALTER TABLE `jobs` ADD `bundle_path` text;--> statement-breakpoint
ALTER TABLE `jobs` DROP COLUMN `tags`;--> statement-breakpoint
CREATE INDEX `cost_groups_by_resource` ON `cost_groups` ("attributes" ->> '$.resource.key');--> statement-breakpoint
-- Rollups now tell more kinds of workload apart, so each day is added up again.
INSERT OR IGNORE INTO `pending_changes` (`subject`, `id`, `since`) SELECT 'day', `day`, 0 FROM `cost_days`;
--> statement-breakpoint
UPDATE `workloads` SET `kind` = `report` ->> '$.ref.kind';
